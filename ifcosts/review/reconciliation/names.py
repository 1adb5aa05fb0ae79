"""What the Reconciliation sheet and its quantities are called."""

TITLE = "Reconciliation"
OUR_CHECK = "Our check"  # Annex B asks for consistency, but for no particular test of it
TOLERANCE = "summary_tolerance"
SECTION = "Financial Model Summary Sheet"  # of its inputs


def named(*parts: str) -> str:
    """The name of a figure on the sheet."""
    return "_".join(("reconciliation", *parts))
