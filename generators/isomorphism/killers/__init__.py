"""Inputs that defeat well-known shortcuts: hashes of strings and trees, and colour refinement."""
