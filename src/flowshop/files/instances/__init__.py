"""Plain-text instances: numbers in blocks, under optional labels. See docs/benchmark-files.md.

`blocks` cuts the text at its labels, `labels` says what those mean, and `instances` gathers the
blocks of each problem. `fit` tries the `layouts` on the numbers, and `build` makes the problem.
"""
