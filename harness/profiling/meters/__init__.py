"""Measures one candidate on one instance, in the way that its kind allows."""
