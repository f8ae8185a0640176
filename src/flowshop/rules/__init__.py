"""The published rules for two machines, in plain Python. docs/rules.md explains them."""
