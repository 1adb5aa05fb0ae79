"""Candidates and the answers of a user to a reading."""
