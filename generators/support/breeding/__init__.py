"""New instances from old ones, for any problem. A result may be invalid; the caller checks."""
