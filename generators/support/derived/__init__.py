"""Sources, shrink moves and workloads that follow from the shapes of a problem's fields alone."""
