"""Settings that change nothing, which are most often misspelt."""

from collections.abc import Sequence
from dataclasses import replace

from ifcosts.reading.answers import parse_settings
from ifcosts.reading.reading import Reading
from ifcosts.schema import Finding, Severity


def noting_idle(reading: Reading, settings: Sequence[str]) -> Reading:
    """For those typed with one file. A map serves many, so its settings need not all apply."""
    findings = (
        Finding(
            "setting-unused",
            Severity.WARNING,
            f"The setting “{setting}” changed nothing: the file is read the same without it. If it "
            "was meant to, check it against the file's own labels.",
        )
        for setting in dict.fromkeys(settings)
        if _is_idle(setting, reading)
    )
    draft = replace(reading.draft, findings=(*findings, *reading.draft.findings))
    return replace(reading, draft=draft)


def _is_idle(setting: str, reading: Reading) -> bool:
    given = parse_settings([setting])
    typed = {entry.field.name for entry in reading.draft.entries if entry.is_typed}
    if reading.problems or given.method or given.basis or typed & dict(given.values).keys():
        return False
    without = reading.answered(reading.answers - given)
    return replace(without, answers=reading.answers) == reading
