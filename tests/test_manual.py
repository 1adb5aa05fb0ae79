"""The manual's links lead somewhere, its reference is current, and its commands do as shown."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from scripts.write_reference import (
    GUIDES,
    ROOT,
    codes_in_the_source,
    codes_named,
    manual,
    refreshed,
)
from tests.support.running import run

PAGES = manual()


def links(page):
    """The file and the anchor of each link within the project."""
    for target in re.findall(r"\]\((?!https?:)([^)]+)\)", PAGES[page]):
        file, _, anchor = target.partition("#")
        yield (page.parent / file).resolve() if file else page, anchor


def anchors(page):
    prose = re.sub(r"```.*?```", "", PAGES[page], flags=re.DOTALL)
    headings = re.findall(r"^#+ (.+)", prose, flags=re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def commands(text):
    """The words of each command, and the lines that are shown under it."""
    for block in re.findall(r"```console\n(.*?)```", text, flags=re.DOTALL):
        for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
            command, *shown = step.splitlines()
            yield shlex.split(command), [line for line in spaced(shown) if line != "…"]


def spaced(lines):
    return [" ".join(line.split()) for line in lines]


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


def test_every_picture_is_shown_and_is_small():
    shown = {file for page in PAGES for file, _ in links(page) if file.suffix == ".png"}
    assert shown == set((ROOT / "docs" / "images").iterdir())
    assert max(file.stat().st_size for file in shown) < 150_000


def test_the_generated_parts_are_current():
    stale = [path.name for path, text in refreshed(PAGES).items() if text != PAGES[path]]
    assert stale == [], "run: make docs"


def test_the_manual_names_every_finding_code_and_none_that_is_gone():
    assert codes_named("".join(PAGES.values())) == codes_in_the_source()


@pytest.mark.usefixtures("tasks")
@pytest.mark.parametrize("page", [p for p in PAGES if p.name in GUIDES], ids=lambda p: p.name)
def test_a_guides_commands_print_what_it_shows(page, tmp_path, monkeypatch):
    for folder in ("sample_workbooks", "docs/example-call"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    steps = list(commands(PAGES[page]))
    assert steps
    for (program, *arguments), shown in steps:
        if program == "cd":
            monkeypatch.chdir(*arguments)
            continue
        if "--map" in arguments:
            answer_as_shown(Path(arguments[arguments.index("--map") + 1]), PAGES[page])
        result = run(*arguments)
        printed = spaced(result.out.splitlines())
        assert (result.code, [line for line in shown if line not in printed]) == (0, []), arguments


def answer_as_shown(starter_map, text):
    (answer,) = re.findall(r'^ +(".+",  # .+)$', text, flags=re.MULTILINE)
    before = starter_map.read_text(encoding="utf-8")
    assert f"# {answer}" in before
    starter_map.write_text(before.replace(f"# {answer}", answer), encoding="utf-8")
