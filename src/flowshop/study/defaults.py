"""The paper's design and the other defaults, in a module that costs the command nothing to load."""

PAPER_JOBS = range(6, 13)
PAPER_RUNS = 100
PAPER_TIMES = (1, 10)
PAPER_OPENS = (0.10, 0.15)
PAPER_CLOSES = (0.20, 0.25)

PROOF_ITERATIONS = 2000
