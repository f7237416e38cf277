"""What the oracles of several topics share."""
