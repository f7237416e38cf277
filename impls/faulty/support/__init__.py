"""How a fault is declared, and how a mutant's code is loaded."""
