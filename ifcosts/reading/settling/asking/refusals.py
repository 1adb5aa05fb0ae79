"""Why no figure can be given: one reason for each cause, with the question that would lift it."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ifcosts.reading.layout import Line
from ifcosts.reading.meaning import parts
from ifcosts.reading.meaning.match import Match, is_in_money
from ifcosts.reading.settling.asking.options import options_for, spare_lines
from ifcosts.reading.settling.asking.unused import setting_for
from ifcosts.reading.settling.ledger import Context, Ledger, Unread
from ifcosts.reading.settling.sheets import Sheets
from ifcosts.reading.values.labels import nearest
from ifcosts.reading.wording import listing, short
from ifcosts.schema import Candidate, Problem, Question, Severity, Use

MAP_HINT = "If the file has its own labels or layout, describe them in a file given with --map."
_MOST_OFFERED = 8

Obstacle = tuple[Problem, Question]


def obstacle(
    problem: Problem, code: str, subject: str, *candidates: Candidate, field: str = ""
) -> Obstacle:
    # A question is shown beside its answers, so it needs no word of the command line.
    cure = (
        part
        for part in re.split(r"(?<=\.) ", problem.cure)
        if "--" not in part and "Add a row" not in part
    )
    message = " ".join((problem.message, *cure))
    return problem, Question(
        code, subject, message, problem.cell, candidates, field, Severity.ERROR
    )


def unreadable(ledger: Ledger, context: Context) -> Iterator[Obstacle]:
    by_cause: dict[tuple[str, str], list[Unread]] = defaultdict(list)
    for each in ledger.unread:
        assert each.complaint
        sheet = "" if each.complaint.field else each.match.line.place.sheet
        by_cause[each.complaint.fault, sheet].append(each)
    for first, *others in sorted(by_cause.values(), key=lambda same: same[0].match.line.place):
        complaint, match = first.complaint, first.match
        assert complaint
        message = f"{match.title} {complaint.fault}."
        if others:
            message += f" The same goes for {listing([each.match.title for each in others], 3)}."
        problem = Problem(message, complaint.cure, complaint.cell if complaint.cell.sheet else None)
        if complaint.field:
            yield obstacle(
                problem, "exchange-rate", complaint.field, *_rates(ledger), field=complaint.field
            )
            continue
        field = match.fields[0]
        is_typed = not match.line.place.sheet
        leave = (
            [] if others or is_typed else [context.leaving_out(match, label="It is not an input")]
        )
        is_whole = not others and (not field.lines or field.name not in ledger.by_field)
        subject = f"{match.title} and others" if others else match.title
        yield obstacle(
            problem,
            "unreadable-input",
            subject,
            *complaint.candidates,
            *leave,
            field=field.name * is_whole,
        )


def _rates(ledger: Ledger) -> Iterator[Candidate]:
    """Those that the file has, either way round: EUR/PLN is written both ways."""
    for each in ledger.asides:
        line = each.match.line
        if (
            parts.EXCHANGE_RATE in (*each.match.fields, *each.match.hints)
            and len(line.numbers) == 1
        ):
            rate = line.numbers[0].number
            for value in (rate, 1 / rate) if rate > 0 else ():
                yield Candidate(
                    f"{value:.6g} for one euro", (f"exchange_rate={value:.10f}",), line.cell
                )


def unmet(
    problems: Sequence[Problem], ledger: Ledger, sheets: Sheets, context: Context
) -> Iterator[Obstacle]:
    """The method's own reasons. An input that could not be read is not missing as well."""
    failed = {field.name for each in ledger.unread for field in each.match.fields}
    problems = _as_one([each for each in problems if failed.isdisjoint(each.missing)])
    spare, absent = spare_lines(ledger), [each for each in problems if each.missing]
    owners = {
        cell: each for each in ledger.figures for cell in (each.entry.cell, *each.entry.cells)
    }
    for problem in problems:
        if not problem.missing:
            owner = owners.get(problem.cell) if problem.cell else None
            ways = (
                [] if not owner else [context.leaving_out(owner.match, label="It is not an input")]
            )
            if owner and owner.fit and min(owner.entry.numbers, default=0) < 0:
                ways.insert(
                    0, Candidate("Turn its sign round", (f"negate={context.handle(owner.match)}",))
                )
            field = (
                owner.field.name if owner and len(ledger.by_field[owner.field.name]) == 1 else ""
            )
            yield obstacle(
                problem,
                "impossible-input",
                owner.match.title if owner else problem.message,
                *ways,
                field=field,
            )
            continue
        fields = [context.known.form.fields[name] for name in problem.missing]
        found = [(e.match, e.field) for e in options_for(fields, spare, context)[:_MOST_OFFERED]]
        told = _with_clue(
            problem, [match for match, _ in found] or spare, sheets, context, is_fitting=bool(found)
        )
        if problem is absent[-1] and not context.templates:
            told = replace(told, cure=f"{told.cure}{_left_over(ledger)} {MAP_HINT}")
        ways = [
            Candidate(
                f"“{match.title}” is “{field.label}”",
                (setting_for(match, field, context),),
                match.line.cell,
            )
            for match, field in found
        ]
        name = problem.missing[0]
        yield obstacle(
            told, "missing-input", context.known.form.fields[name].label, *ways, field=name
        )
    # An unknown sector may be why there is no cost of equity.
    for each in ledger.asides if absent else ():
        match = each.match
        if (
            match.fields
            and match.fields[0].choices
            and each.use is Use.ASKED
            and isinstance(state := context.read(match), Unread)
            and state.complaint
        ):
            problem = Problem(
                f"{match.title} {state.complaint.fault}.",
                state.complaint.cure,
                state.complaint.cell,
            )
            yield obstacle(problem, "unreadable-input", match.title, field=match.fields[0].name)


def _as_one(problems: Sequence[Problem]) -> list[Problem]:
    """With no part of the cost of capital, the one thing that is missing is the WACC."""
    alike = [each for each in problems if "wacc" in each.missing[1:]]
    if len(alike) < 4:
        return list(problems)
    whole = Problem(
        "The cost of capital is missing.",
        "Add a row labelled “WACC”, or rows for the cost of equity, the cost of debt, the equity "
        "percentage and the corporation tax rate.",
        missing=tuple(dict.fromkeys(("wacc", *(name for each in alike for name in each.missing)))),
    )
    return [whole if each is alike[0] else each for each in problems if each not in alike[1:]]


def _left_over(ledger: Ledger) -> str:
    """So that no cure looks complete while it would lose a cost."""
    asked = (each.match for each in ledger.asides if each.use is Use.ASKED)
    names = [f"“{match.title}”" for match in asked if is_in_money(match.line)]
    return f" These amounts are not counted either: {listing(names, 30)}." if names else ""


def _with_clue(
    problem: Problem, spare: Sequence[Match], sheets: Sheets, context: Context, *, is_fitting: bool
) -> Problem:
    """Where in the file a missing input may be."""
    fields = [context.known.form.fields[name] for name in problem.missing]
    for match in (match for survey in sheets.others for match in survey.recognised):
        if match.fields[0].name in problem.missing:
            hint = f"“{short(match.line.label)}” at {match.line.place} is not on an input sheet."
            return replace(problem, cure=f"{problem.cure} {hint}")
    lines = (line for survey in sheets.inputs for line in survey.page.lines)
    if empty := next(
        (line for line in lines if _is_left_empty(line, fields[0].name, context)), None
    ):
        rows = ", or ".join(f"“{field.label}”" for field in fields)
        is_template = empty.place.sheet in context.templates
        cell = replace(empty.place, column=empty.place.column + is_template)  # its Value column
        return replace(problem, cure=f"Fill in {rows}.", cell=cell)
    by_label = {match.line.label: match for match in spare}
    spellings = (text for field in fields for text in (field.label, *field.aliases))
    close = (
        by_label if is_fitting else filter(None, (nearest(text, by_label) for text in spellings))
    )
    if names := [
        f"“{short(label)}” at {by_label[label].line.place}" for label in dict.fromkeys(close)
    ][:3]:
        return replace(problem, cure=f"Is it {' or '.join(names)}? {problem.cure}")
    return problem


def _is_left_empty(line: Line, name: str, context: Context) -> bool:
    is_named = any(field.name == name for field in context.known.named(line.label))
    is_heading = len(line.row) == 1 and context.known.is_title(line.label)
    has_figure = any(t.is_figure for t in line.row.values())
    return is_named and not is_heading and not has_figure
