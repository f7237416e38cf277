"""The small structures that the compact algorithms are built from."""

from bitwitness.model.implementation import Implementation

IMPLEMENTATIONS: tuple[Implementation, ...] = ()
