"""Built-in implementations, in tiers that share no algorithm code.

Each topic package of a tier declares `IMPLEMENTATIONS` in its `__init__.py` and imports nothing
heavy there, so that listing the built-ins never loads Numba.
"""
