"""Word-parallel algorithms on 64-bit words, compiled with Numba."""

from bitwitness.impls.packed.support.old_pickles import register_old_modules

register_old_modules()
