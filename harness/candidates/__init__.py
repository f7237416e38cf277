"""Running code under test in other processes, whatever it does."""
