"""What the deep searches share: a stack of short pointers, and prefetching."""
