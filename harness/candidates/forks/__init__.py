"""Runs a caller's function although its fork lacks the caller's other threads.

A fork has the caller's exact state, so it is always tried first. Only when it is lost for want of those
threads does a copy of the function move to a new interpreter.
"""
