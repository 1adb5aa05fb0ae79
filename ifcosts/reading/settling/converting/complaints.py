"""Why one line cannot be read. The rest are still read, so that all is told at once."""

from ifcosts.reading.layout import Kind, Token
from ifcosts.reading.meaning.match import Match
from ifcosts.reading.wording import short
from ifcosts.schema import Candidate, Cell


class Complaint(Exception):
    """`fault` follows the line's label in a sentence. `field` is what a typed answer would give."""

    def __init__(
        self,
        fault: str,
        cure: str,
        cell: Cell,
        *candidates: Candidate,
        field: str = "",
        is_money: bool = False,
    ) -> None:
        super().__init__(fault)
        self.fault = fault
        self.cure = cure
        self.cell = cell
        self.candidates = candidates
        self.field = field
        self.is_money = is_money


class Misfit(Complaint):
    """The unit does not fit, so the line may not be the input that its label or place suggests."""


def not_a_value(match: Match, token: Token, wanted: str) -> Complaint:
    if token.kind is Kind.ERROR:
        mend = "Mend the formula" if token.text.startswith("#") else "Open it in Excel and save it"
        return Complaint(f"holds {token.text}", f"{mend}, or type the value in.", token.cell)
    optional = "" if match.fields[0].required else ", or leave the cell empty"
    fault = f"holds “{short(token.shown)}”, which is not {wanted}"
    return Complaint(fault, f"Type {wanted}{optional}.", token.cell)
