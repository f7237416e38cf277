"""What follows from the shapes of a problem's fields alone: validity, sizes and the order of shrinking."""
