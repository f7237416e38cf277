"""The variable-bit-length array and dictionary, and their four applications."""

from bitwitness.impls.compact.dictionaries import declare_applications, declare_core

IMPLEMENTATIONS = (*declare_core.IMPLEMENTATIONS, *declare_applications.IMPLEMENTATIONS)
