"""One match to one entry: its number, in the unit of its field, or else why it cannot be read."""
