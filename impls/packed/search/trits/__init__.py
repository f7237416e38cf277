"""The three-colour breadth-first search, on five colours a byte."""
