"""The About sheet: what was audited, with what, and on which reading of the method."""

from ifcosts.schema.audit_format import ABOUT_SHEET, STAMP, Fact
from ifcosts.version import FORMAT_VERSION, __version__
from ifcosts.writing import looks
from ifcosts.writing.audit.draft import Draft
from ifcosts.writing.book import Look

_TEXT = looks.PLAIN + looks.RULED + looks.WRAP
_COLOUR_KEY = (
    ("Blue", looks.GIVEN, "A value as submitted, a default, or a constant of the method."),
    ("Cream", looks.TO_FILL, "Yours to type in. Nothing else needs to be changed."),
    ("Black", looks.PLAIN, "A formula."),
    ("Grey italic", looks.SNAPSHOT, "A snapshot, taken when this workbook was written."),
    ("Underlined", looks.LINK, "A link to a cell."),
    (
        "Red",
        looks.PLAIN + looks.ALARM,
        "A check that has failed, or a snapshot that is out of date.",
    ),
)


def write_about(draft: Draft) -> None:
    page = draft.pages[ABOUT_SHEET]
    page.title("About", f"{STAMP} {FORMAT_VERSION}")
    row = 3
    for title, lines in _sections(draft).items():
        page.section(row, title, 2)
        for offset, (label, look, text) in enumerate(lines, 1):
            page.text(row + offset, 0, label, look + looks.RULED)
            page.text(row + offset, 1, text, _TEXT)
        row += len(lines) + 2
    page.widths([24, 120])
    page.finish(row - 1, 2, frozen=(2, 0), one_page=True)


def _sections(draft: Draft) -> dict[str, list[tuple[str, Look, str]]]:
    submission, method = draft.submission, draft.assessment.method
    rules = draft.assessment.calculation.rules
    files = [
        (label, text)
        for kind, (name, digest) in zip(("Input", "Summary"), submission.files, strict=False)
        for label, text in ((f"{kind} file", name), ("SHA-256", digest))
    ]
    for each in submission.companions:
        name = each.name if each.is_usable else f"{each.name} (it could not be used)"
        files += [(each.title, name), ("SHA-256", each.sha256)]
    facts = [
        *files,
        ("Written by", f"ifcosts {__version__}"),
        ("Method", method.title),
        ("Source", method.source),
        *([("Rule set", f"{rules.title}. {rules.source}")] if method.gives_relevant_cost else []),
        *(("Caution", caveat) for caveat in draft.assessment.caveats),
        (Fact.METHOD, method.name),
        (Fact.RULES, rules.name),
        (Fact.CURRENCY, submission.currency),
        (Fact.OUTPUT_UNIT, submission.output_unit),
        (Fact.BASIS, submission.basis),
        (Fact.QUESTIONS, str(len(submission.questions))),
    ]
    return {
        "What was audited": [(label, looks.NOTE, text) for label, text in facts],
        "Colour key": list(_COLOUR_KEY),
        "Conventions that are our reading, where the source leaves a choice": [
            (f"Convention {number}", looks.NOTE, text)
            for number, text in enumerate(method.conventions_for(submission), 1)
        ],
    }
