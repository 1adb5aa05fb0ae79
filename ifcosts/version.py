"""The version of the program, and of the workbooks and the JSON that it writes."""

__version__ = "2.0.0"

# Raise this when a template or an audit workbook changes so that an older reader would misread
# it, and freeze a filled copy of the new format under tests/frozen.
FORMAT_VERSION = 2

JSON_SCHEMA = 1
