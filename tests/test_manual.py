"""The manual's links lead somewhere, and its finding codes are those of the source."""

import ast
import re
from pathlib import Path

from ifcosts.methods import all_methods

ROOT = Path(__file__).resolve().parents[1]
PAGES = {
    path: path.read_text(encoding="utf-8")
    for path in (ROOT / "README.md", *(ROOT / "docs").glob("*.md"))
}
CODE = r"[a-z]+(?:-[a-z]+)+"
REPORTS = r"\b(Finding|Question|Severity|Report)\b|\bsettling\.ledger\b"
BUILT_AT_RUN_TIME = {"no-payback", "no-discounted-payback"}
# Spelt like codes: methods, technologies and sectors, and words of labels and file names.
NOT_CODES = {
    *all_methods(),
    *("offshore-wind", "offshore-floating-wind", "floating-solar-pv", "solar-pv"),
    *("grey-hydrogen", "green-hydrogen", "chemical-basic"),
    *("one-off", "one-time", "what-if", "check-model"),
}


def links(page):
    """The file and the anchor of each link within the project."""
    for target in re.findall(r"\]\((?!https?:)([^)]+)\)", PAGES[page]):
        file, _, anchor = target.partition("#")
        yield (page.parent / file).resolve() if file else page, anchor


def anchors(page):
    prose = re.sub(r"```.*?```", "", PAGES[page], flags=re.DOTALL)
    headings = re.findall(r"^#+ (.+)", prose, flags=re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def codes_in_the_source():
    """Codes reach a `Finding` by many paths, so take each such string of a module that reports."""
    packages = (ROOT / "ifcosts" / name for name in ("methods", "reading", "review"))
    sources = (path.read_text(encoding="utf-8") for each in packages for path in each.rglob("*.py"))
    strings = {
        node.value
        for source in sources
        if re.search(REPORTS, source)
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
    }
    return {each for each in strings if re.fullmatch(CODE, each)} - NOT_CODES | BUILT_AT_RUN_TIME


def test_every_link_leads_to_a_file_and_a_heading():
    broken = [
        (page.name, file.name, anchor)
        for page in PAGES
        for file, anchor in links(page)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]
    assert broken == []


def test_the_readme_leads_to_every_page():
    readme = ROOT / "README.md"
    assert set(PAGES) - {file for file, _ in links(readme)} == {readme}


def test_the_manual_names_every_finding_code_and_none_that_is_gone():
    named = {code for text in PAGES.values() for code in re.findall(f"`({CODE})`", text)}
    assert named - NOT_CODES == codes_in_the_source()
