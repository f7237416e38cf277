"""Shipped adapters for other libraries, and what each library promises."""
