"""Certificates: a record of a strict check and a profile that passed, which can be repeated."""
