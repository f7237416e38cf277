"""What the compact topics share: bit-packed storage, and bounds on what it takes."""
