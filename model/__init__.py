"""What instances and answers are. Imports no other part of the package."""
