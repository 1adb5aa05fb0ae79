"""The method that the user or the file names, or else the one whose form the file fits."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from ifcosts.methods import Method, all_methods, method_named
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
_FEW = 2  # questions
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
    named = naming.methods if naming else ()
    titles = {method: each for each in titles_in(source.pages) for method in each.methods}
    tried = {each: settle_inputs(source, each) for each in titles if each in named or not named}
    if all(each.obstacles for each in tried.values()):
        likely = _likely(named or [*all_methods().values()], source)
        others = {each: settle_inputs(source, each) for each in likely if each not in tried}
        tried |= {each: read for each, read in others.items() if _outweighs(read, tried)}
    merits = {method: _merit(inputs, method) for method, inputs in tried.items()}
    method, *rivals = (each for each in merits if merits[each] == max(merits.values()))
    inputs = _unless_blank(replace(tried[method], is_named=method in titles), source)
    if inputs.is_blank:
        return inputs
    if naming and not named:
        cure = f"Write one of {', '.join(all_methods())}, or give it with --method."
        problem = Problem(f"There is no methodology “{short(naming.text)}”.", cure, naming.cell)
        return replace(inputs, obstacles=[_which(problem, [*tried]), *inputs.obstacles])
    if inputs.obstacles and [*titles] != [method]:
        message = f"No methodology is named, so the file was read as {method.title}."
        problem = Problem(message, "If that is wrong, name it with --method.")
        options = (each for each in all_methods().values() if each.gives_relevant_cost)
        return replace(inputs, obstacles=[*inputs.obstacles, _which(problem, (method, *options))])
    if rivals:
        tie = _tie((method, *rivals))
        is_guessed = any(each.severity is Severity.ERROR for each in inputs.questions)
        return _noting(inputs, tie[1]) if is_guessed else replace(inputs, obstacles=[tie])
    return _noting(inputs, _why(method, titles, naming))


def _outweighs(inputs: Inputs, titled: Collection[Method]) -> bool:
    """A title gives way only to a method that the file fits whole. Guesses can make any fit."""
    is_sure = len(inputs.questions) <= _FEW or not any(each.gives_relevant_cost for each in titled)
    return not titled or (is_sure and not inputs.obstacles)


def _tie(methods: Sequence[Method]) -> Obstacle:
    titles, names = (each.title for each in methods), (each.name for each in methods)
    message = f"No methodology is named, and the inputs fit {' and '.join(titles)} alike."
    cure = f"Name it in a row labelled “Methodology”, or with --method: {' or '.join(names)}."
    return _which(Problem(message, cure), methods)


def _why(method: Method, titles: dict[Method, Naming], naming: Naming | None) -> Finding | Question:
    if title := titles.get(method):
        said = f"“{short(title.text)}” names"
    elif titles:
        other, title = next(iter(titles.items()))
        message = f"A title names {other.title}, but the inputs fit only {method.title}."
        _, question = _which(Problem(message, "Which is meant?", title.cell), (method, *titles))
        return replace(question, severity=Severity.WARNING)
    else:
        said = "The file names no one methodology. Its inputs fit"
    cure = "To choose another, add a row “Methodology” or use --method."
    message = f"{said} {method.title}, so that was used. {cure}"
    where = title or naming
    return Finding("method-inferred", Severity.NOTE, message, where.cell if where else None)


def _likely(methods: Sequence[Method], source: Source) -> list[Method]:
    """Reading is slow beside counting labels, so only the likeliest methods are tried."""
    # A large model's own sheets speak of revenues and tax, whatever the method.
    for pages in ([page for page in source.pages if page.cell_count <= _LARGE], source.pages):
        texts = {text for page in pages for text in (page.name, *page.texts)}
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
    """The reading that makes sense of most lines. A guess that its label backs counts half."""
    ledger, unexplained = inputs.ledger, (Use.ASKED, Use.UNRELATED)
    understood = (
        len(ledger.figures)
        + sum(bool(each.match.fields) and each.use not in unexplained for each in ledger.asides)
        + sum(not isinstance(each.complaint, Misfit) for each in ledger.unread)
    )
    guesses = sum(1 + (not each.match.odds) for each in ledger.figures if each.match.guess)
    is_specific = method.output_unit is not None and not inputs.obstacles
    return understood - guesses / 2, -len(inputs.obstacles), is_specific


def _which(problem: Problem, methods: Sequence[Method]) -> Obstacle:
    candidates = (
        Candidate(each.title, (f"method={each.name}",)) for each in dict.fromkeys(methods)
    )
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
