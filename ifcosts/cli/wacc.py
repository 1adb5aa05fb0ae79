"""ifcosts wacc"""

from __future__ import annotations

from collections.abc import Iterable
from enum import StrEnum
from typing import Annotated, Any

import typer

from ifcosts.cli import options
from ifcosts.cli.terminal import print_json, say, say_wrapped, show_finding


class Source(StrEnum):
    ANNEX_B = "annex-b"
    TNO = "tno"


def _rate(help: str) -> Any:
    return typer.Option(metavar="RATE", help=help)


def command(
    country: Annotated[str, typer.Option(metavar="C", help="Its name or ISO code.")],
    technology: Annotated[
        str | None, typer.Option(metavar="T", help="Such as offshore-wind, tidal or storage.")
    ] = None,
    sector: Annotated[
        str | None, typer.Option(metavar="S", help="Such as steel or chemical-basic.")
    ] = None,
    source: Annotated[Source, typer.Option(help="Whose method to follow.")] = Source.ANNEX_B,
    debt_share: Annotated[str | None, _rate("Debt as a share of the financing.")] = None,
    tax_rate: Annotated[str | None, _rate("Corporation tax rate.")] = None,
    cost_of_debt: Annotated[str | None, _rate("Before tax.")] = None,
    base_rate: Annotated[str | None, _rate("Government bond yield, or swap rate.")] = None,
    debt_margin: Annotated[str | None, _rate("Over the base rate.")] = None,
    cost_of_equity: Annotated[str | None, _rate("Your own, in place of the default.")] = None,
    risk_free_rate: Annotated[str | None, _rate("For a sector, or for --source tno.")] = None,
    innovation_premium: Annotated[str | None, _rate("At most 4%.")] = None,
    reference_plant: Annotated[
        bool, typer.Option("--reference-plant", help="Also give the reference plant's WACC.")
    ] = False,
    as_json: options.Json = False,
) -> None:
    """Work out a WACC for a technology or a sector in a country.

    Give rates as 4.5% or 0.045. Exit 0: done. Exit 1: done, and a rule is broken. Exit 2: refused.
    """
    typed = {
        "country": country,
        "technology": technology,
        "sector": sector,
        "debt_share": debt_share,
        "tax_rate": tax_rate,
        "cost_of_debt": cost_of_debt,
        "base_rate": base_rate,
        "debt_margin": debt_margin,
        "cost_of_equity": cost_of_equity,
        "risk_free_rate": risk_free_rate,
        "innovation_premium": innovation_premium,
    }
    given = {name: text for name, text in typed.items() if text is not None}
    answer = _by_tno if source is Source.TNO else _by_annex_b
    answer(given, reference_plant=reference_plant, as_json=as_json)


def _by_annex_b(given: dict[str, str], *, reference_plant: bool, as_json: bool) -> None:
    from dataclasses import replace

    from ifcosts.cli import wacc_options
    from ifcosts.review.wacc_builder import build_wacc, steps_of
    from ifcosts.schema import Refusal

    inputs = wacc_options.annex_b_inputs(given)
    try:
        built = build_wacc(inputs, reference_plant=reference_plant)
    except Refusal as refusal:
        raise wacc_options.asking_for_options(refusal, inputs) from None
    findings = (replace(f, message=wacc_options.in_options(f.message)) for f in built.findings)
    built = replace(built, findings=tuple(findings))
    if as_json:
        print_json(built.to_dict())
    else:
        subject = (str(inputs[name]) for name in ("technology", "sector") if name in inputs)
        say(f"{built.method.title}: {', '.join((*subject, str(inputs['country'])))}", bold=True)
        _show_steps(steps_of(built))
        for finding in built.findings:
            show_finding(finding)
    raise typer.Exit(1 if built.has_errors else 0)


def _by_tno(given: dict[str, str], *, reference_plant: bool, as_json: bool) -> None:
    from ifcosts.cli import wacc_options
    from ifcosts.methods.peer_wacc.benchmark import benchmark

    found = benchmark(*wacc_options.tno_arguments(given, reference_plant=reference_plant))
    if as_json:
        print_json(found.to_dict())
        return
    say(found.title, bold=True)
    _show_steps((s.label, s.unit.show(s.value), s.formula or s.source) for s in found.steps)
    say_wrapped(found.explanation)


def _show_steps(steps: Iterable[tuple[str, str, str]]) -> None:
    listed = list(steps)
    width = max(len(label) for label, _, _ in listed)
    say()
    for label, value, basis in listed:
        say(f"  {label:<{width}}  {value:>8}  {basis}".rstrip(), bold="WACC" in label)
    say()
