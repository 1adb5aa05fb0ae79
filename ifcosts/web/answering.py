"""A form that was sent with an answer, as the audit or the batch that it leads to."""

from collections.abc import Sequence
from dataclasses import replace

from werkzeug.datastructures import MultiDict

from ifcosts.reading.answers import EXCHANGE_RATE
from ifcosts.reading.files import File
from ifcosts.reading.replies import layout_of
from ifcosts.schema import Question, Refusal, Severity
from ifcosts.web.audits import Audit
from ifcosts.web.batches import Batch
from ifcosts.web.choices import fields_of, menus
from ifcosts.web.guesses import Taken, plain_guesses
from ifcosts.web.picking import Pick
from ifcosts.web.steps import Step, Steps

Form = MultiDict[str, str]


def audit_after(audit: Audit, form: Form, maps: Sequence[File]) -> Audit:
    if "undo" in form or maps:
        return audit.answered(_undone_or_mapped(audit.steps, form, maps))
    if "ticked" in form:
        return _confirmed(audit, form.getlist("guess"))
    method = audit.submission.method
    pick = Pick(audit.reading, audit.grid, form["cells"]) if "cells" in form else None
    step = _picked(pick, form, method) if pick else _chosen_or_typed(form, method)
    after = audit.answered((*audit.steps, step))
    if pick and after.reading.draft == audit.reading.draft:
        raise Refusal.because(
            f"This would change nothing: {step.words}.",
            "Select other cells, or type the value. An audit workbook is read as it stands.",
        )
    # A form that names no question may still settle one, and is then the answer to that.
    still_open = {question.key for question in after.questions}
    settled = [question for question in audit.questions if question.key not in still_open]
    about_cells = (each.key for each in settled if pick and pick.is_asked_about_in(each))
    about_input = (each.key for each in settled if each.field and each.field == form.get("field"))
    key = step.question or next(about_cells, "") or next(about_input, "")
    return replace(after, steps=(*audit.steps, replace(step, question=key)))


def batch_after(batch: Batch, form: Form, maps: Sequence[File]) -> Batch:
    """A form with no answer takes a cancelled batch up again."""
    if "set" not in form and "value" not in form:
        return batch.answered(_undone_or_mapped(batch.steps, form, maps))
    step = _chosen_or_typed(form, method="")
    if "layout" in form:
        step = step.for_layout(form["layout"])
    return batch.answered((*batch.steps, step))


def batch_taught_by(batch: Batch, audit: Audit) -> Batch:
    """With the answers given in one of its files, for all that have its layout."""
    layout = layout_of(audit.reading.sheets)
    steps = (step if step in batch.steps else step.for_layout(layout) for step in audit.steps)
    return batch.answered(tuple(steps))


def _undone_or_mapped(steps: Steps, form: Form, maps: Sequence[File]) -> Steps:
    undone = form.get("undo", type=int)
    kept = (step for number, step in enumerate(steps) if number != undone)
    return (*kept, *map(Step.of_map, maps))


def _confirmed(audit: Audit, ticked: Sequence[str]) -> Audit:
    """Each guess gets the answer that its own button gives, and so is undone by itself."""
    guesses = plain_guesses(audit.reading)
    on_show = {str(number): each for number, each in enumerate(guesses)}
    if not ticked or not on_show.keys() >= set(ticked):
        raise Refusal.because("No guess was confirmed.", "Tick those in the list that are right.")
    chosen = [each for number, each in on_show.items() if number in ticked]
    after = audit.answered((*audit.steps, *(_agreeing(each, guesses[each]) for each in chosen)))
    # A label that is now sure can decide another matter, which the user has not agreed to.
    remaining = {(each.code, each.cell) for each in after.reading.draft.findings}
    agreed = {each.finding for each in chosen}
    for each in audit.reading.draft.findings:
        is_open = each.severity is not Severity.NOTE and each not in agreed
        if is_open and (each.code, each.cell) not in remaining:
            raise Refusal.because(
                f"Nothing was confirmed, as it would also settle this: {each.message}",
                "Answer that first, or answer the guesses one by one.",
                each.cell,
            )
    return after


def _agreeing(question: Question, lines: Sequence[Taken]) -> Step:
    labels = ", ".join(f"“{each.label}”" for each in lines)
    words = f"{labels}: {'each ' * (len(lines) > 1)}{lines[0].meaning}"
    return Step.of_settings(words, *question.candidates[0].settings, question=question.key)


def _chosen_or_typed(form: Form, method: str) -> Step:
    question = form.get("question", "")
    if settings := form.getlist("set"):
        words = form.get("words") or ", ".join(settings)
        return Step.of_settings(words, *settings, question=question)
    name, value = form.get("field", ""), form.get("value", "").strip()
    if not name or not value:
        raise Refusal.because("No answer was given.", "Choose an input, and type its value.")
    if menu := menus().get(name):
        words = f"{menu.label}: {menu.options.get(value, value)}"
    else:
        field = fields_of(method).get(name)
        words = f"{field.label if field else name.capitalize()}: {value}"
    return Step.of_settings(words, f"{name}={value}", question=question)


def _picked(pick: Pick, form: Form, method: str) -> Step:
    action = form.get("action")
    if action == "ignore":
        return pick.left_out()
    if action == "negate":
        return pick.negated()
    field = fields_of(method).get(form.get("field", ""))
    if field is None:
        raise Refusal.because("No input is chosen.", "Choose what these cells give.")
    if field.name == EXCHANGE_RATE:
        raise Refusal.because("An exchange rate is not taken from a cell.", "Type it.")
    unit, start = (form.get(name, "").strip() for name in ("unit", "start"))
    return pick.taken_as(field, adding=action == "add", unit=unit, start=start)
