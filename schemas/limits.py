"""Bounds on one input, far above real use. Past one, that file is refused and the night goes on."""

NOTICE_BYTES = 50 * 2**20
PAGES = 500
TEXT_CHARACTERS = 5_000_000
FORMULA_DEPTH = 40
PUBLISHED_ROWS = 50_000
SECONDS_PER_DOCUMENT = 60
MEMORY_BYTES = 2 * 2**30
TABLE_BYTES = 2 * 2**30
TABLE_ROWS = 10_000_000
# SQLite keeps numbers as doubles, which return up to 15 significant decimal digits unchanged.
SIGNIFICANT_DIGITS = 15

# Seconds that a command waits for another to finish writing.
DEFAULT_WAIT = 60.0
