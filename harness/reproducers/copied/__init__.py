"""Functions whose source is copied into reproducers, without annotations and comments.

They run where bitwitness is not installed, so they use only the standard library of Python 3.8.
"""
