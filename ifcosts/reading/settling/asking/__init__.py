"""Steps that say what is left open: guesses, doubts, what is missing and what was not used."""
