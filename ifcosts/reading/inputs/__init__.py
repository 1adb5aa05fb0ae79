"""Cells to inputs. A method's form is all that the reader knows of what it is looking for.

`tokens` sorts cells, and `sheets` picks the sheets of inputs. `blocks`, `rows` and `columns` find
each label's values and unit. `matching` finds the label's field, and `entries` converts. `totals`,
`restated` and `repeats` see that all counts once. `remarks` and `doubts` say what the user should
know. `attempt` runs it for one method.
"""

from collections.abc import Iterator, Sequence

from ifcosts.methods import Method, all_methods, method_named
from ifcosts.reading.answers import Answers
from ifcosts.reading.grid import Sheet
from ifcosts.reading.inputs.attempt import Attempt
from ifcosts.reading.inputs.clues import MAP_HINT
from ifcosts.reading.inputs.method_choice import Naming, best_fit, naming_in, unknown_method
from ifcosts.reading.inputs.pages import pages_of
from ifcosts.schema import Finding, Problem, Refusal, Severity, Submission

__all__ = ["read_inputs"]


def read_inputs(
    sheets: Sequence[Sheet],
    *,
    method: str | None = None,
    rules: str | None = None,
    label_map: Answers | None = None,
) -> Submission:
    """The submission that the sheets hold, or a `Refusal` with every problem found."""
    label_map = label_map or Answers()
    pages = pages_of(sheets, label_map)
    given = method_named(method) if method else None
    naming = naming_in(pages, label_map, must_agree=given is None)
    candidates = (given,) if given else (naming and naming.methods) or [*all_methods().values()]
    attempt = best_fit(
        candidates, pages, lambda each: Attempt.best(each, pages, rules, label_map), label_map
    )
    if attempt.is_blank:
        raise _nothing_found(attempt)
    is_inferred = len(candidates) > 1
    problems = attempt.problems()
    if naming and not naming.methods and not given:
        problems = [*unknown_method(naming).problems, *problems]
    elif problems and is_inferred:
        message = f"No methodology is named, so the file was read as {attempt.method.title}."
        problems.append(Problem(message, "If that is wrong, name it with --method."))
    if problems:
        raise Refusal(problems)
    return attempt.submission(*_method_notes(attempt.method, naming, is_inferred=is_inferred))


def _nothing_found(attempt: Attempt) -> Refusal:
    if attempt.is_template:
        return Refusal.because(
            "This template has not been filled in.",
            "Type the project's figures in the Value column, save it, and try again.",
        )
    return Refusal.because(
        "No inputs were found: no number has a label such as “Construction cost” beside it.",
        f"Start from a template, made with “ifcosts new”. {MAP_HINT}",
    )


def _method_notes(used: Method, naming: Naming | None, *, is_inferred: bool) -> Iterator[Finding]:
    if is_inferred:
        message = (
            f"The file names no one methodology. Its inputs fit {used.title}, so that was used. "
            "To choose another, add a row “Methodology” or use --method."
        )
        yield Finding("method-inferred", Severity.NOTE, message, naming.cell if naming else None)
    elif naming and naming.methods and used not in naming.methods:
        message = f"The file names “{naming.text}”, but was read as {used.title}, as asked."
        yield Finding("method-overruled", Severity.NOTE, message, naming.cell)
