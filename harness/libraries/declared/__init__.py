"""One module for each library: its functions, their domains and their neighbour order."""
