"""Oracles for the variable-bit-length array and dictionary, and their applications."""
