"""The routes, which may not change once released. The manual quotes their docstrings."""

import re
from io import BytesIO
from pathlib import Path
from urllib.parse import urlencode

from flask import Blueprint, Flask, current_app, redirect, request, send_file, send_from_directory
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException, InternalServerError, NotFound, RequestEntityTooLarge

from ifcosts.reading.files import File
from ifcosts.schema import Refusal
from ifcosts.web import guards, pages
from ifcosts.web.answering import audit_after, batch_after, batch_taught_by
from ifcosts.web.audits import Audit
from ifcosts.web.batches import Batch, Call
from ifcosts.web.results import Results
from ifcosts.web.starters import blank_template, example_files
from ifcosts.web.uploads import SLOTS, Options, as_application, files_of, first_steps, is_map
from ifcosts.web.what_if import WhatIf
from ifcosts.writing import report

_REFUSED = 422
_OTHER_FORM_FIELDS = 10

routes = Blueprint("ifcosts", __name__)


def create_app(results: Results) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = pages.MAX_UPLOAD_MEGABYTES * 2**20
    app.config["MAX_FORM_PARTS"] = pages.MAX_UPLOAD_FILES + _OTHER_FORM_FIELDS
    app.extensions["results"] = results
    app.before_request(guards.reject_foreign_request)
    app.after_request(guards.add_protective_headers)
    app.register_blueprint(routes)
    return app


@routes.get("/")
def home() -> ResponseReturnValue:
    """The start page."""
    return pages.home_page()


@routes.get("/templates/<method>.xlsx")
def template(method: str) -> ResponseReturnValue:
    """A blank template. The query may give `rules`, and `yes` or `no` for the decision tree."""
    file = blank_template(method, request.args)
    return _download(file.name, file.data)


@routes.post("/results")
def upload() -> ResponseReturnValue:
    """Takes `example`, or `files` and any `summary`, `ghg`, `model`, `map`, `rules`, `method`."""
    method, rules = request.form.get("method") or None, request.form.get("rules") or None
    example = request.form.get("example")
    dropped = example_files(example) if example else _sent("files")
    files = [file for file in dropped if not is_map(file)]
    beside = {slot: sent[0] for slot in SLOTS if (sent := _sent(slot))}
    options = Options(method, rules, has_slots=bool(beside))
    name = "The upload"
    try:
        steps = first_steps([*filter(is_map, dropped), *_sent("map")], method)
        application = as_application(files, beside)
        if application is None:
            return _go_to(Batch(Call.of(files, options), steps))
        name = application.workbook.name
        audit = Audit.of(application, steps, options)
    except Refusal as refusal:
        return pages.refusal_page(name, refusal.problems, options), _REFUSED
    if audit.problems:
        return pages.sheets_page(_results().add(audit), audit), _REFUSED
    return _go_to(audit)


@routes.get("/results/<token>")
def result(token: str) -> ResponseReturnValue:
    """The result. `view=report` or `view=sheets` chooses, and `cell` selects."""
    found = _results()[token]
    if isinstance(found, Batch):
        return pages.batch_page(token, found)
    view = request.args.get("view", "sheets" if found.questions and not found.typed else "report")
    if view == "sheets" or found.problems:
        return pages.sheets_page(token, found, request.args.get("cell", ""))
    return pages.audit_page(token, found)


@routes.post("/results/<token>")
def what_if(token: str) -> ResponseReturnValue:
    """Takes the assumptions by name, as typed."""
    audit = _results().audit(token)
    if audit.problems:
        return pages.sheets_page(token, audit), _REFUSED
    try:
        changed = WhatIf(audit).applied(request.form)
    except Refusal as refusal:
        return pages.audit_page(token, audit, request.form, refusal.problems), _REFUSED
    if changed is None:
        return pages.audit_page(token, audit, request.form), _REFUSED
    return _go_to(changed)


@routes.post("/results/<token>/answers")
def answer(token: str) -> ResponseReturnValue:
    """Takes `set` (as `--set` does), or `map`."""
    found, cell = _results()[token], request.form.get("cells", "")
    try:
        if isinstance(found, Batch):
            return _go_to(batch_after(found, request.form, _sent("map")))
        if "whole-call" in request.form:
            return _go_to(batch_taught_by(_results().batch(found.call), found))
        after = audit_after(found, request.form, _sent("map"))
        if request.args.get("view") == "report" and not after.questions:
            return _go_to(after)
        leads_on = any(question.cell for question in after.questions[:1])
        return _go_to(after, view="sheets", cell="" if leads_on else cell)
    except Refusal as refusal:
        if isinstance(found, Batch):
            return pages.batch_page(token, found, refusal.problems), _REFUSED
        return pages.sheets_page(token, found, cell, refusal.problems), _REFUSED


@routes.post("/results/<token>/open")
def open_file(token: str) -> ResponseReturnValue:
    """Opens a batch's `file` alone."""
    batch, name = _results().batch(token), request.form.get("file")
    rows = batch.portfolio.rows if batch.portfolio else ()
    if not (row := next((row for row in rows if row.file == name), None)):
        raise NotFound("This batch has no such file.")
    try:
        return _go_to(Audit.of(batch.call.files_of(row), batch.steps, batch.call.options, token))
    except Refusal as refusal:
        return pages.batch_page(token, batch, refusal.within(row.file).problems), _REFUSED


@routes.post("/results/<token>/cancel")
def cancel(token: str) -> ResponseReturnValue:
    """Stops a batch."""
    _results().batch(token).cancel()
    return redirect(f"/results/{token}", 303)


@routes.get("/results/<token>/cells")
def cells(token: str) -> ResponseReturnValue:
    """Markup for the grid."""
    audit = _results().audit(token)
    if (sheet := audit.grid.sheets.get(request.args.get("sheet", ""))) is None:
        raise NotFound("The workbook has no such sheet.")
    view = (max(1, request.args.get(name, 1, int)) for name in ("top", "left", "rows", "width"))
    return pages.cells_in_view(audit, audit.grid.window(sheet, *view))


@routes.get("/results/<token>/<path:name>")
def download(token: str, name: str) -> ResponseReturnValue:
    """`audit.xlsx`, `report.html` or `map.toml`.

    For a batch: `map.toml`, `portfolio.xlsx`, `portfolio.csv`, `audits.zip`, or one audit's path.
    """
    found = _results()[token]
    if (data := found.file(name)) is None:
        raise NotFound("This result has no such file.")
    return _download(found.file_name(name), data)


@routes.get("/static/<name>")
def static(name: str) -> ResponseReturnValue:
    """With its type spelt out: the Windows registry often has a wrong one for scripts."""
    types = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
    for folder in (Path(__file__).parent / "static", report.STATIC):
        if name in (path.name for path in folder.iterdir()):
            return send_from_directory(folder, name, mimetype=types.get(Path(name).suffix))
    raise NotFound


@routes.app_errorhandler(HTTPException)
def explain(error: HTTPException) -> ResponseReturnValue:
    if isinstance(error, RequestEntityTooLarge):
        page = pages.refusal_page("The upload", [pages.TOO_LARGE], Options())
    elif isinstance(error, InternalServerError):
        message = "This is a fault in ifcosts. The terminal in which it runs has the details."
        page = pages.error_page("Something went wrong", message)
    else:
        page = pages.error_page(error.name.capitalize(), error.description or "")
    return page, error.code or 500


def _results() -> Results:
    results: Results = current_app.extensions["results"]
    return results


def _sent(field: str) -> list[File]:
    return files_of(request.files.getlist(field))


def _go_to(result: Audit | Batch, **query: str) -> ResponseReturnValue:
    given = urlencode({name: value for name, value in query.items() if value})
    return redirect(f"/results/{_results().add(result)}{given and '?'}{given}", 303)


def _download(name: str, data: bytes) -> ResponseReturnValue:
    plain_name = re.sub(r"[\0-\x1f\x7f]", "_", name)
    return send_file(BytesIO(data), as_attachment=True, download_name=plain_name)
