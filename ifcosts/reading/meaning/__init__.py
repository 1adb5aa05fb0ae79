"""What labels mean. The vocabulary is data."""
