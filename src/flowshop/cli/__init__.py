"""The command: arguments in, one library call, text out."""

from flowshop.cli.app import main

__all__ = ["main"]
