"""Turns a finding into a file to attach to a bug report, which runs without bitwitness."""
