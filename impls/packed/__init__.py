"""Word-parallel algorithms on 64-bit words, compiled with Numba."""
