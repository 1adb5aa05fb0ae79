"""How large a file may be. Each limit is well above a real financial model."""

MEGABYTE = 1024 * 1024

MAX_FILE_BYTES = 50 * MEGABYTE
MAX_UNPACKED_BYTES = 400 * MEGABYTE  # most workbook formats are zip archives
MAX_CELLS = 5_000_000  # that are not empty, over all sheets
MAX_PARTS = 20_000  # of the zip archive

# Past these a file is still read, but some of its formulas are not recalculated.
MAX_RECALCULATED_FORMULAS = 25_000
MAX_RECALCULATION_READS = 500_000  # cells looked at, to find what those formulas refer to
MAX_RECALCULATED_AREA = 2_000_000  # cells in one range, the empty ones too
MAX_RECALCULATED_COLUMN = 2_000  # the engine spends memory on every column up to the last
MAX_RECALCULATION_SECONDS = 10
EFFORT_FOR_A_MODEL = 20  # times the first two, where checking the formulas is the whole task

# The edges of a worksheet in Excel.
LAST_ROW = 1_048_576
LAST_COLUMN = 16_384
