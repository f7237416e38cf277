"""Measures working space against stated bounds, and how time grows."""
