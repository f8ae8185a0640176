"""The plain-text layouts of the public benchmark sets, listed in docs/benchmark-files.md."""
