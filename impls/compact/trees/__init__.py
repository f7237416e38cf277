"""Isomorphism, centres and heights of trees in O(n) bits."""

IMPLEMENTATIONS = ()
