"""Sequences that defeat well-known ways to sort and to rank."""
