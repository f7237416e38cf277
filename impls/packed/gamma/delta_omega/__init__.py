"""Elias's delta and omega codes. They have kernels of their own, so the gamma codes never pay for them.

`omega` is 1 for the omega code and 0 for delta. Either code is an opening that tells the number's width,
then the digits after its leading 1, then `omega` zeros.
"""

DELTA_AND_OMEGA = ("delta", "omega")


def omega_of(code: str) -> int:
    return int(code == "omega")
