"""Relabellings that bring neighbours close, so that structures built on their differences stay small.

Each gives a list that holds the new label of each vertex.
"""

from bitwitness.model.labellings.locality import locality_labels
from bitwitness.model.labellings.separator import separator_labels

__all__ = ["locality_labels", "separator_labels"]
