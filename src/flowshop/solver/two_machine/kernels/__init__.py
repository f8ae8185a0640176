"""The compiled loops of the two-machine solver."""
