"""Writes the manual's generated parts afresh. `make docs` runs it.

A part stands between `<!-- generated: NAME -->` and `<!-- end -->`, and NAME is a key of `PARTS`.
"""

import ast
import inspect
import math
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any

import typer

import ifcosts
from ifcosts.cli import app
from ifcosts.examples import example
from ifcosts.methods import all_methods
from ifcosts.methods.summary_sheet import lines
from ifcosts.parameters.rule_sets import Topic, rule_set
from ifcosts.review.checks.clause_list import CLAUSES
from ifcosts.schema import Field
from ifcosts.web.app import create_app
from ifcosts.web.results import Results

ROOT = Path(__file__).resolve().parents[1]
GUIDES = ("README.md", "applicant.md", "evaluator.md", "converter.md")
GENERATED = re.compile(r"(<!-- generated: (.+?) -->\n).*?(<!-- end -->)", re.DOTALL)

_CALL = ROOT / "docs" / "example-call"
_CODE = r"[a-z]+(?:-[a-z]+)+"
_REPORTS = r"\b(Finding|Question|Severity|Report)\b|\bsettling\.ledger\b"
_BUILT_AT_RUN_TIME = {"no-payback", "no-discounted-payback"}
# Spelt like codes: methods, technologies and sectors, and words of labels, commands and files.
_NOT_CODES = {
    *all_methods(),
    *("offshore-wind", "offshore-floating-wind", "floating-solar-pv", "solar-pv"),
    *("grey-hydrogen", "green-hydrogen", "chemical-basic"),
    *("one-off", "one-time", "what-if", "check-model"),
}
_SHARED = ("--rules", "--method", "--basis", "--map", "--set", "--strict")
_OPTIONS = [each for each in all_methods().values() if each.gives_relevant_cost]
_CROSS_CHECKS = [name for name, each in all_methods().items() if each not in _OPTIONS]
_SYMBOLS = {"money": "EUR", "output": "unit"}


def manual() -> dict[Path, str]:
    """Each page as it stands."""
    paths = (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))
    return {path: path.read_text(encoding="utf-8") for path in paths}


def refreshed(pages: Mapping[Path, str]) -> dict[Path, str]:
    """The index of codes comes last, since other parts name codes."""
    others = {path: _filled(text, PARTS | {"codes": str}) for path, text in pages.items()}
    index = {"codes": partial(_index, others)}
    return {path: _filled(text, index) for path, text in others.items()}


def codes_named(text: str) -> set[str]:
    return set(re.findall(f"`({_CODE})`", text)) - _NOT_CODES


def codes_in_the_source() -> set[str]:
    return _codes_in("methods/**/*.py", "reading/**/*.py", "review/**/*.py") | _BUILT_AT_RUN_TIME


def _codes_in(*patterns: str) -> set[str]:
    """Codes reach a `Finding` by many paths, so take each such string of a module that reports."""
    paths = (path for pattern in patterns for path in (ROOT / "ifcosts").glob(pattern))
    sources = (path.read_text(encoding="utf-8") for path in paths)
    strings = {
        node.value
        for source in sources
        if re.search(_REPORTS, source)
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
    }
    return {each for each in strings if re.fullmatch(_CODE, each)} - _NOT_CODES


def _filled(text: str, parts: Mapping[str, Callable[[], str]]) -> str:
    def fill(part: re.Match[str]) -> str:
        start, name, end = part.groups()
        return f"{start}\n{parts[name]()}\n\n{end}" if name in parts else part[0]

    return GENERATED.sub(fill, text)


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    escaped = ([cell.replace("|", r"\|") for cell in row] for row in rows)
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *escaped))


def _quoted(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _index(pages: Mapping[Path, str]) -> str:
    rows = (
        (f"[{text.splitlines()[0].removeprefix('# ')}]({path.name})", _quoted(sorted(codes)))
        for path, text in pages.items()
        if path.name not in GUIDES and (codes := codes_named(text))
    )
    return _table(("Explained under", "Codes"), rows)


def _commands() -> str:
    group: Any = typer.main.get_command(app)
    shared = [each for each in group.commands["audit"].params if each.opts[0] in _SHARED]
    sections = (_command(name, command) for name, command in group.commands.items())
    return "\n\n".join((*sections, "## Shared options", _options(shared)))


def _command(name: str, command: Any) -> str:
    arguments = (each.metavar for each in command.params if each.param_type_name == "argument")
    own = [each for each in command.params if each.opts[0] not in _SHARED]
    shared = _quoted(each.opts[0] for each in command.params if each not in own)
    usage = " ".join(("ifcosts", name, *arguments))
    also = [f"It also takes the [shared options](#shared-options) {shared}."] if shared else []
    help = " ".join(command.help.split())
    return "\n\n".join((f"## {name}", f"`{usage}`: {help}", _options(own), *also))


def _options(parameters: Iterable[Any]) -> str:
    def row(each: Any) -> tuple[str, str]:
        if each.param_type_name == "argument":
            return f"`{each.metavar}`", each.help
        spelt = f"{', '.join(each.opts)} {each.metavar or ''}".strip()
        default = f" Default: {each.default}." if each.default else ""
        return f"`{spelt}`", f"{each.help}{default}{' Required.' * each.required}"

    return _table(("Option", "Meaning"), map(row, parameters))


def _inputs() -> str:
    """One list for the five options, which share most of their inputs, and one for each other."""
    sections: dict[str, dict[Field, set[str]]] = {}
    for method in _OPTIONS:
        for part in method.form.parts:
            for field in part.fields:
                sections.setdefault(part.title, {}).setdefault(field, set()).add(method.name)
    texts = ["## The five options"]
    for title, fields in sections.items():
        rows = ((*_input(field), _numbers(users)) for field, users in fields.items())
        texts += f"### {title}", _table(("Name", "Label", "Unit", "Meaning", "Options"), rows)
    for method in (each for each in all_methods().values() if each not in _OPTIONS):
        own = map(_input, method.form.fields.values())
        texts += f"## {method.name}", _table(("Name", "Label", "Unit", "Meaning"), own)
    return "\n\n".join(texts)


def _numbers(methods: Collection[str]) -> str:
    """Which of the five options these are, as in "1a, 1b"."""
    titles = [each.title for each in _OPTIONS if each.name in methods]
    numbers = (title.partition(":")[0].removeprefix("Option ") for title in titles)
    return "all" if len(titles) == len(_OPTIONS) else ", ".join(numbers)


def _input(field: Field) -> tuple[str, ...]:
    label = f"**{field.label}**" if field.required else field.label
    units = " or ".join(filter(None, (unit.spell(_SYMBOLS) for unit in field.units)))
    return f"`{field.name}`", label, units, field.help


def _statement_lines() -> str:
    rows = ((f"`{line.name}`", line.label, line.help) for line in lines.LINES)
    return _table(("Name", "Label", "Meaning"), rows)


def _clauses() -> str:
    rows = (
        (
            clause.source.removeprefix("Annex B "),
            clause.rule,
            _quoted(clause.failed_by),
            clause.to_judge,
        )
        for clause in CLAUSES
    )
    return _table(("Clause", "Rule", "Findings", "For human judgement"), rows)


def _grounds() -> str:
    clauses = (verdict.clause for verdict in ifcosts.assess(example("application")).grounds)
    rows = ((f"`{each.name}`", each.rule, each.source) for each in clauses)
    return _table(("Name", "Ground", "Source"), rows)


def _codes(*patterns: str) -> str:
    return f"{_quoted(sorted(_codes_in(*patterns)))}."


def _topics() -> str:
    def row(topic: Topic) -> tuple[str, ...]:
        grant = f" (grant at most {topic.max_grant / 1e6:g}m)" if topic.max_grant else ""
        top = f", to {topic.capex_up_to / 1e6:g}m" if math.isfinite(topic.capex_up_to) else ""
        scoring = rules.scoring(topic.name)
        rejected = "; rejected above" if scoring and scoring.rejects_above_limit else ""
        return (
            f"{topic.name}{grant}",
            f"Above {topic.capex_above / 1e6:g}m{top}",
            str(topic.least_years_of_operation),
            f"{topic.least_relative_avoidance:.0%}",
            f"{scoring.limit:,} EUR/t{rejected}" if scoring else "",
        )

    rules = rule_set("2025")
    header = "Topic", "CAPEX, EUR", "Least years", "Least relative avoidance", "Ratio that scores 0"
    return _table(header, map(row, rules.topics))


def _results(method: str) -> str:
    assessment = ifcosts.assess(example(method))
    figures = (assessment.calculation.model[name] for name in assessment.results)
    rows = ((f"`{each.name}`", each.label, each.source) for each in figures)
    return _table(("Result", "Meaning", "Source"), rows)


def _json_keys() -> str:
    kiln, furnace = (str(_CALL / name) for name in ("kiln.csv", "furnace.csv"))
    objects = {
        "audit": ifcosts.assess(kiln, rules="2025").to_dict(),
        "read": ifcosts.survey(kiln).to_dict(),
        "diff": ifcosts.diff(kiln, furnace).to_dict(),
    }
    return _table(("Command", "Keys"), ((f"`{n}`", _keys(n, each)) for n, each in objects.items()))


def _keys(name: str, value: object) -> str:
    if name == "inputs" and isinstance(value, dict):  # by name
        value = list(value.values())
    first = value[0] if isinstance(value, list) and value else value
    if name == "results" or not isinstance(first, dict):
        return ""
    inner = {key: _keys(key, each) for key, each in first.items()}
    return ", ".join(f"`{key}` ({keys})" if keys else f"`{key}`" for key, keys in inner.items())


def _frames() -> str:
    survey, assessment = ifcosts.survey(_CALL / "kiln.csv"), ifcosts.assess(example("lcop"))
    owners = (
        (assessment.submission, ("inputs", "annual_inputs")),
        (survey, ("cells", "questions", "set_aside")),
        (assessment, ("figures",)),
        (assessment.sensitivity(scenarios=10), ("tornado", "break_even")),
    )
    frames = {name: getattr(owner, name) for owner, names in owners for name in names}
    rows = (
        (f"`{name}`", _quoted(filter(None, frame.index.names)), _quoted(frame.columns))
        for name, frame in frames.items()
    )
    return _table(("Frame", "Index", "Columns"), rows)


def _routes() -> str:
    with closing(Results()) as results:
        site = create_app(results)
    rows = (
        (f"`{verb} {_spelt(rule.rule)}`", _described(site.view_functions[rule.endpoint]))
        for rule in site.url_map.iter_rules()
        for verb in ("GET", "POST")
        if verb in (rule.methods or ()) and not rule.rule.startswith("/static/")
    )
    return _table(("Route", "Does"), rows)


def _described(function: object) -> str:
    return " ".join((function.__doc__ or "").split())


def _spelt(route: str) -> str:
    return re.sub(r"<(\w+)>", lambda part: part[1].upper(), route.replace("<path:name>", "FILE"))


def _conventions(method: str) -> str:
    return "\n".join(f"- {each}" for each in all_methods()[method].conventions_for())


def _conventions_of_the_options() -> str:
    texts = dict.fromkeys(text for method in _OPTIONS for text in method.conventions_for())
    rows = (
        (text, _numbers([each.name for each in _OPTIONS if text in each.conventions_for()]))
        for text in texts
    )
    return _table(("Convention", "Options"), rows)


def _functions() -> str:
    def signatures() -> Iterator[str]:
        for name in ("read", "survey", "assess", "audit", "check_model", "diff", "audit_batch"):
            signature = inspect.signature(getattr(ifcosts, name))
            bare = [each.replace(annotation=each.empty) for each in signature.parameters.values()]
            yield f"{name}{inspect.Signature(bare)}".replace("=None", "=…")

    return "\n".join(("```text", *signatures(), "```"))


PARTS: dict[str, Callable[[], str]] = {
    "commands": _commands,
    "inputs": _inputs,
    "statement lines": _statement_lines,
    "clauses": _clauses,
    "grounds": _grounds,
    "topics": _topics,
    "JSON keys": _json_keys,
    "frames": _frames,
    "routes": _routes,
    "functions": _functions,
    "codes of heat-lcohc": partial(_codes, "methods/heat_lcohc/*.py"),
    "codes of peer-wacc": partial(_codes, "methods/peer_wacc/*.py"),
    "codes of statements": partial(_codes, "reading/settling/statements/*.py"),
    "codes of calls": partial(
        _codes,
        *(f"review/call/{name}.py" for name in ("avoidance", "dates", "grant_plan", "support")),
        *("review/checks/award.py", "review/companions/*.py", "reading/kinds.py"),
    ),
    **{f"results of {name}": partial(_results, name) for name in _CROSS_CHECKS},
    "conventions of the options": _conventions_of_the_options,
    **{f"conventions of {name}": partial(_conventions, name) for name in all_methods()},
}

if __name__ == "__main__":
    pages = manual()
    for path, text in refreshed(pages).items():
        if text != pages[path]:
            path.write_text(text, encoding="utf-8", newline="\n")
            print(path.relative_to(ROOT))
