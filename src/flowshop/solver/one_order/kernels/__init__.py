"""The compiled loops of the one-order solver."""
