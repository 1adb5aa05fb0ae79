"""Each page, as HTML."""

from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from urllib.parse import urlencode

from ifcosts.examples import example_names
from ifcosts.methods.annex_b.decision_tree import TREE
from ifcosts.model.units import MONEY
from ifcosts.parameters.rule_sets import rule_set, rule_set_names
from ifcosts.review.portfolio.grounds import rejections_in
from ifcosts.review.portfolio.groups import provisional_in
from ifcosts.schema import Problem
from ifcosts.web import advice, choices
from ifcosts.web.audits import Audit
from ifcosts.web.batches import Batch
from ifcosts.web.grid import Window
from ifcosts.web.guesses import plain_guesses
from ifcosts.web.picking import fields_with_lines
from ifcosts.web.uploads import Options
from ifcosts.web.what_if import WhatIf
from ifcosts.writing.report.contents import contents_of
from ifcosts.writing.report.figures import line_of_entry
from ifcosts.writing.report.numbers import shown
from ifcosts.writing.report.rendering import environment

MAX_UPLOAD_MEGABYTES = 250
MAX_UPLOAD_FILES = 5_000
TOO_LARGE = Problem(
    f"The upload is over the limit of {MAX_UPLOAD_MEGABYTES} MB or {MAX_UPLOAD_FILES:,} files.",
    "Send fewer files at a time, or run “ifcosts batch” on their folder.",
)


def home_page() -> str:
    return _render("home.html", tree=TREE, examples=example_names(), options=Options())


def refusal_page(name: str, problems: Sequence[Problem], options: Options) -> str:
    return _render("refusal.html", name=name, problems=problems, options=options)


def error_page(title: str, message: str) -> str:
    return _render("error.html", title=title, message=message)


def audit_page(
    token: str,
    audit: Audit,
    rejected_form: Mapping[str, str] | None = None,
    problems: Sequence[Problem] = (),
) -> str:
    def address_of(cell: str, subject: str) -> str:
        query = urlencode({"view": "sheets", "cell": cell})
        return f"/results/{token}?{query}" if audit.shows(cell, subject) else ""

    return _render(
        "audit.html",
        token=token,
        audit=audit,
        fields=choices.fields_of(audit.submission.method),
        symbols=audit.submission.symbols,
        report=contents_of(audit.assess(), address_of),
        assumptions=WhatIf(audit).assumptions(rejected_form),
        is_rejected=rejected_form is not None,
        problems=problems,
    )


def sheets_page(token: str, audit: Audit, cell: str = "", mistakes: Sequence[Problem] = ()) -> str:
    """It opens at that cell, or else at the first that is asked about, wrong or used."""
    submission = audit.submission
    places = (
        *(question.cell for question in audit.questions[:1]),
        *(problem.cell for problem in audit.unasked_problems),
        *(entry.cell for entry in audit.reading.draft.entries),
    )
    return _render(
        "sheets.html",
        token=token,
        audit=audit,
        options=audit.options,
        report=None if audit.problems else contents_of(audit.assess()),
        cell=cell or next(filter(None, places), ""),
        mistakes=mistakes,
        guesses=plain_guesses(audit.reading),
        taken=[
            (line_of_entry(each, submission.symbols), each) for each in audit.reading.draft.entries
        ],
        sections=choices.sections(submission.method),
        with_lines=fields_with_lines(audit.reading),
        fields=choices.fields_of(submission.method),
        symbols=submission.symbols,
    )


def cells_in_view(audit: Audit, window: Window) -> str:
    return _render("cells.html", window=window, fields=choices.fields_of(audit.submission.method))


def batch_page(token: str, batch: Batch, mistakes: Sequence[Problem] = ()) -> str:
    call, portfolio = batch.call, batch.portfolio
    if batch.problems:
        return refusal_page(call.name, batch.problems, call.options)
    if portfolio is None:
        return _render("progress.html", token=token, name=call.name, progress=batch.progress)
    return _render(
        "portfolio.html",
        token=token,
        name=call.name,
        portfolio=portfolio,
        steps=batch.steps,
        mistakes=mistakes,
        rejections=rejections_in(portfolio.rows),
        standing=provisional_in(portfolio.rows),
        rules_used={row.rules for row in portfolio.rows},
        counts=Counter(row.status for row in portfolio.rows),
        fields=choices.fields_of(""),
    )


def _render(template: str, **values: object) -> str:
    page = environment(Path(__file__).parent / "templates").get_template(template)
    return page.render(
        methods={method.name: method for method in choices.methods_in_order()},
        menus=choices.menus(),
        rule_sets=[rule_set(name) for name in rule_set_names()],
        limits={"bytes": MAX_UPLOAD_MEGABYTES * 2**20, "files": MAX_UPLOAD_FILES},
        too_large=TOO_LARGE,
        advice=advice,
        money=lambda value: "" if value is None else shown(value, MONEY),
        **values,
    )
