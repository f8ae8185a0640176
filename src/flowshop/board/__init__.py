"""The planning board: its server, its stored state and its page."""
