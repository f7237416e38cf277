"""Functions that call a library on an instance in its JSON form.

The worker loads them by path, also under interpreters that lack this package. So they import nothing but
their library, the standard library of Python 3.8 and, by their bare names, the helper modules of this folder.
The harness never imports them.
"""
