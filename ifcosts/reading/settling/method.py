"""The method that the user or the file names, or else the one whose form the file fits."""

from collections.abc import Sequence
from dataclasses import replace

from ifcosts.methods import Method, all_methods, method_named
from ifcosts.reading.meaning.match import As
from ifcosts.reading.meaning.naming import Naming, namings_in, titles_in
from ifcosts.reading.meaning.vocabulary import vocabulary_of
from ifcosts.reading.settling.asking.refusals import MAP_HINT, Obstacle, obstacle
from ifcosts.reading.settling.converting.complaints import Misfit
from ifcosts.reading.settling.inputs import Inputs, Source, settle_inputs
from ifcosts.reading.values.labels import key
from ifcosts.reading.values.units import split_unit
from ifcosts.reading.wording import short
from ifcosts.schema import Candidate, Finding, Problem, Question, Severity, Use

# Any other method is taken only on the strength of a label that these do not know.
_GENERAL = ("lcoe", "lcop", "no-reference")
_ENOUGH_LABELS = 8
_LARGE = 5000  # cells


def settle_by_method(source: Source) -> Inputs:
    answers = source.answers
    namings = list(namings_in(source.pages, answers))
    clear = [each for each in namings if len(each.methods) == 1]
    naming = next(iter(clear or namings), None)
    if answers.method:
        inputs = _unless_blank(
            settle_inputs(source, method := method_named(answers.method)), source
        )
        if naming and naming.methods and method not in naming.methods:
            message = f"The file names “{naming.text}”, but was read as {method.title}, as asked."
            return _noting(inputs, Finding("method-overruled", Severity.NOTE, message, naming.cell))
        return inputs
    if not clear and source.replaced:  # Option 3, unless there is a reference plant
        plant = settle_inputs(source, method_named("reference-plant"))
        is_compared = "reference_capex" in plant.ledger.by_field
        return plant if is_compared else settle_inputs(source, method_named("no-reference"))
    if not clear:
        return _inferred(source, naming)
    inputs = _unless_blank(settle_inputs(source, clear[0].methods[0]), source)
    if other := next((each for each in clear if each.methods != clear[0].methods), None):
        message = (
            f"The methodology is given twice: “{short(other.text)}” here, and "
            f"“{short(clear[0].text)}” in {clear[0].cell}."
        )
        problem = Problem(message, "Remove one of them.", other.cell)
        return replace(inputs, obstacles=[_which(problem, (*clear[0].methods, *other.methods))])
    return inputs


def _inferred(source: Source, naming: Naming | None) -> Inputs:
    title = next(iter(titles := list(titles_in(source.pages))), None)
    titled = list(dict.fromkeys(method for each in titles for method in each.methods))
    named = (naming and naming.methods) or ()
    tried = {
        method: settle_inputs(source, method) for method in titled if method in named or not named
    }
    if not any(not each.obstacles for each in tried.values()):
        likely = (m for m in _likely(named or [*all_methods().values()], source) if m not in tried)
        others = {method: settle_inputs(source, method) for method in likely}
        # A title gives way only to a method that the file fits whole.
        tried |= {m: each for m, each in others.items() if not (tried and each.obstacles)}
    merits = {method: _merit(inputs, method) for method, inputs in tried.items()}
    method = max(merits, key=merits.__getitem__)
    inputs = _unless_blank(replace(tried[method], is_named=method in titled), source)
    if inputs.is_blank:
        return inputs
    if naming and not naming.methods:
        cure = f"Write one of {', '.join(all_methods())}, or give it with --method."
        problem = Problem(f"There is no methodology “{short(naming.text)}”.", cure, naming.cell)
        return replace(inputs, obstacles=[_which(problem, [*tried]), *inputs.obstacles])
    is_titled = titled == [method]
    if inputs.obstacles and not is_titled:
        message = f"No methodology is named, so the file was read as {method.title}."
        problem = Problem(message, "If that is wrong, name it with --method.")
        options = [
            each
            for each in all_methods().values()
            if each.gives_relevant_cost and each is not method
        ]
        return replace(inputs, obstacles=[*inputs.obstacles, _which(problem, (method, *options))])
    rivals = [each for each in merits if merits[each] == merits[method]]
    if len(rivals) > 1:
        message = f"No methodology is named, and the inputs fit {' and '.join(m.title for m in rivals)} alike."
        cure = f"Name it in a row labelled “Methodology”, or with --method: {' or '.join(m.name for m in rivals)}."
        return replace(inputs, obstacles=[_which(Problem(message, cure), rivals)])
    said = (
        f"The title “{short(title.text)}” names"
        if title and is_titled
        else "The file names no one methodology. Its inputs fit"
    )
    message = f"{said} {method.title}, so that was used. To choose another, add a row “Methodology” or use --method."
    cell = title.cell if title and is_titled else naming and naming.cell
    if titled and method not in titled:
        problem = Problem(
            f"A title names {titled[0].title}, but the inputs fit only {method.title}.",
            "Which is meant?",
            title and title.cell,
        )
        return _noting(
            inputs, replace(_which(problem, (method, *titled))[1], severity=Severity.WARNING)
        )
    return _noting(inputs, Finding("method-inferred", Severity.NOTE, message, cell))


def _likely(methods: Sequence[Method], source: Source) -> list[Method]:
    """Reading is slow beside counting labels, so only the likeliest methods are tried."""
    # A large model's own sheets speak of revenues and tax, whatever the method.
    for pages in ([page for page in source.pages if page.cell_count <= _LARGE], source.pages):
        texts = {text for page in pages for text in page.texts}
        known = {method: _known_to(method, texts, source) for method in methods}
        if max(map(len, known.values())) >= _ENOUGH_LABELS:
            break
    common = set[str]().union(
        *(labels for method, labels in known.items() if method.name in _GENERAL)
    )
    known = {
        m: labels for m, labels in known.items() if m.name in _GENERAL or labels - common
    } or known
    most = max(map(len, known.values()))
    return [method for method, labels in known.items() if len(labels) >= 0.6 * most]


def _known_to(method: Method, texts: set[str], source: Source) -> set[str]:
    known = vocabulary_of(method, source.answers)
    return {
        text
        for text in texts
        if known.knows(text) or key(split_unit(text)[0]) in known.captions
        or (method.name == "reference-plant" and known.is_rival(text))
    }  # fmt: skip


def _merit(inputs: Inputs, method: Method) -> tuple[float, int, bool]:
    """The reading that makes sense of most lines. A guess counts for half."""
    ledger = inputs.ledger
    understood = {
        e.match.line for e in ledger.figures if e.fit and not e.field.claim_of or e.kind is As.OWN
    }
    understood |= {
        each.match.line
        for each in ledger.asides
        if each.match.fields and each.use not in (Use.ASKED, Use.UNRELATED)
    }
    understood |= {
        each.match.line for each in ledger.unread if not isinstance(each.complaint, Misfit)
    }
    guesses = sum(each.code == "guessed-input" for each in inputs.remarks)
    is_specific = method.output_unit is not None and not inputs.obstacles
    return len(understood) - guesses / 2, -len(inputs.obstacles), is_specific


def _which(problem: Problem, methods: Sequence[Method]) -> Obstacle:
    candidates = (Candidate(each.title, (f"method={each.name}",)) for each in methods)
    return obstacle(problem, "method-unclear", "Methodology", *candidates, field="method")


def _noting(inputs: Inputs, remark: Finding | Question) -> Inputs:
    return replace(inputs, remarks=[remark, *inputs.remarks])


def _unless_blank(inputs: Inputs, source: Source) -> Inputs:
    if source.replaced or not inputs.is_blank:
        return inputs
    if any(each.is_template for each in inputs.sheets.inputs):
        cure = "Type the project's figures in the Value column, save it, and try again."
        problem = Problem("This template has not been filled in.", cure)
    else:
        problem = Problem(
            "No inputs were found: no number has a label such as “Construction cost” beside it.",
            f"Start from a template, made with “ifcosts new”. {MAP_HINT}",
        )
    return replace(inputs, obstacles=[obstacle(problem, "missing-input", "Inputs")])
