"""The most that may be asked for, on the command line, in a study or in Python."""

MAX_DIGITS = 100_000
MAX_JOBS = 256
MAX_SECONDS = 10**6
