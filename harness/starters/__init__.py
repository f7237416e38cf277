"""Programs in other languages that speak the plain wire and leave one function to fill in."""
