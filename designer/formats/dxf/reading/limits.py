"""How large a drawing may be. The limits are far above real plans, and keep a refusal quick."""

MAX_BYTES = 200 << 20
# Lines of text in the file. 50,000 entities take one to three million.
MAX_FILE_LINES = 12_000_000
# These two count what is there after all blocks are expanded.
MAX_STROKES = 500_000
MAX_POINTS = 10_000_000
MAX_NESTING = 32
MAX_CONVERSION_SECONDS = 180
LARGEST_COORDINATE = 1e12
