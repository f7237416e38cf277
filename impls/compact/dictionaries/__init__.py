"""The variable-bit-length array and dictionary."""

IMPLEMENTATIONS = ()
