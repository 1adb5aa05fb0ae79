"""Steps that decide which figures count, and make inputs of their parts."""
