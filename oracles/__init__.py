"""Checkers: an instance and an answer in, a violation or None out."""
