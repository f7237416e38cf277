"""The former place of `command_files`."""

from bitwitness.candidates.command_files import command_files

__all__ = ["command_files"]
