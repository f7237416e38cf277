"""Relabellings that bring neighbours close, so that their differences have short codes."""
