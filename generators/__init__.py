"""Instances: graph families, enumerators, boundary cases and shrink moves."""
