"""What can be answered on the page: the inputs, and the settings that have a few fixed values."""

from typing import NamedTuple

from ifcosts.methods import Method, all_methods
from ifcosts.methods.summary_sheet import lines as statement_lines
from ifcosts.model.units import NUMBER
from ifcosts.reading.answers import EXCHANGE_RATE
from ifcosts.schema import Field, Section

_EXCHANGE_RATE = Field(
    EXCHANGE_RATE,
    "Exchange rate, for one euro",
    NUMBER,
    "How many of the file's currency make one euro, such as 4.3.",
)


class Menu(NamedTuple):
    label: str
    options: dict[str, str]  # each value, with its words


def methods_in_order() -> list[Method]:
    return sorted(all_methods().values(), key=lambda m: (not m.gives_relevant_cost, m.title))


def menus() -> dict[str, Menu]:
    bases = {"inputs": "The inputs", "statements": "The yearly rows of the statements"}
    return {
        "method": Menu("Method", {method.name: method.title for method in methods_in_order()}),
        "basis": Menu("Figures from", bases),
        "decimal": Menu("Decimal mark", {".": "A point: 1.5", ",": "A comma: 1,5"}),
    }


def sections(method: str) -> list[Section]:
    """Before a method is known, those of all that give a relevant cost."""
    chosen = [each for each in methods_in_order() if each.name == method]
    by_title: dict[str, list[Field]] = {}
    listed: set[str] = set()
    for each in chosen or (each for each in methods_in_order() if each.gives_relevant_cost):
        for part in each.form.parts:
            new = [field for field in part.fields if field.name not in listed]
            by_title.setdefault(part.title, []).extend(new)
            listed.update(field.name for field in new)
    return [
        *(Section(title, tuple(fields)) for title, fields in by_title.items() if fields),
        Section("Rows of the financial statements", tuple(statement_lines.LINES)),
        Section("Currency", (_EXCHANGE_RATE,)),
    ]


def fields_of(method: str) -> dict[str, Field]:
    """Those of other methods too, since a question may come before the choice of one."""
    others = {name: f for each in all_methods().values() for name, f in each.form.fields.items()}
    return others | {field.name: field for part in sections(method) for field in part.fields}
