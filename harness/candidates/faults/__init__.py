"""Reads what sanitizers, Rust and the C and C++ libraries write to standard error about a fault."""
