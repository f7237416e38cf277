"""The space-efficient algorithms of the papers, in plain Python on bit-packed storage."""
