"""The problems and the built-ins, as data for the engine."""
