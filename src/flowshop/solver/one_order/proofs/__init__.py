"""What branch and bound adds to the shared tree: stronger bounds, and dominance."""
