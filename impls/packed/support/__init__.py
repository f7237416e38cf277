"""What the packed topics share: kernels and their cache, batches of arguments, and op traces."""
