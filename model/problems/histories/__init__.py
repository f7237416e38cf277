"""For each dictionary problem, a replay of its ops that refuses the first invalid one.

It yields the structure's `Contents` at the start and after each update, which space bounds are stated in.
"""
