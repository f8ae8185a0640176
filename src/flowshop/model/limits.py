"""The stated limits of a problem. Past them, input is refused."""

MAX_JOBS = 200_000
MAX_MACHINES = 200
MAX_OPERATIONS = 2_000_000
MAX_WINDOWS = 100_000
# Time and memory grow with these: a window of the whole line is a stop on every machine.
MAX_STOPS = 1_000_000

MAX_NUMBER = 10**15
MAX_DECIMALS = 9

# How far a plan with dates may run from its start.
MAX_YEARS = 100

# Kernels add a few times or costs in 64 bits, so each must leave room.
MAX_TICKS = 2**60
