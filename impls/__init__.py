"""Built-in implementations, in tiers that share no algorithm code.

Each tier has the same five topics, and keeps what they share in `support`. A topic declares
`IMPLEMENTATIONS` in its `__init__.py` and imports nothing heavy there, so that listing the built-ins never
loads Numba.
"""
