"""The summary's lines against the relevant-cost calculation."""

from collections.abc import Iterator, Sequence

from ifcosts.methods.annex_b.cash_flows import total_capex
from ifcosts.methods.annex_b.fields import capital, costs, excluded
from ifcosts.methods.summary_sheet import lines
from ifcosts.model import Evaluation, Expr, Quantity
from ifcosts.model.functions import absolute, add_up, flag, maximum, ratio, sum_product, total
from ifcosts.model.units import FLAG, MONEY, MONEY_A_YEAR, PRICE, RATE
from ifcosts.review.reconciliation.names import named
from ifcosts.review.reconciliation.placement import OPERATING_LINES
from ifcosts.review.reconciliation.sheet import Sheet
from ifcosts.review.reconciliation.terms import Term, holds
from ifcosts.schema import Field

GEARING_SOURCE = "Annex B 4.1.1, footnote 6"
# VAT, training and the like. The others are no outlay: support, terminal value, write-downs.
_UNCOUNTED_OUTLAYS = [field for field in excluded.EXCLUDED if field.source.endswith("Appendix 1")]


def declare_comparisons(sheet: Sheet) -> None:
    """Inputs that were taken from the statements are not compared with them again."""
    has_own_inputs = sheet.m.submission.basis == "inputs"
    if has_own_inputs:
        _cash_flows(sheet)
    _grant(sheet)
    _gearing(sheet)
    if has_own_inputs:
        _timing(sheet)


def _cash_flows(sheet: Sheet) -> None:
    if sheet.has(lines.VOLUME) and "units" in sheet.m:
        _operating_line(sheet, "units", [lines.VOLUME], sheet.fact(lines.VOLUME_ROUNDING))
    if sheet.has(lines.REVENUES):
        benefits = None if sheet.has(lines.BENEFITS) else from_inputs(sheet, "benefits")
        with_benefits = Term(benefits, remark="with the operational benefits", is_usual=False)
        _money_line(sheet, "revenues", [lines.REVENUES], with_benefits)
    if sheet.has(lines.BENEFITS):
        _money_line(sheet, "benefits", [lines.BENEFITS])
    is_capitalised = _opex(sheet) if sheet.has(lines.OPEX) else False
    _capex(sheet, is_lifecycle_capitalised=is_capitalised)


def from_inputs(sheet: Sheet, name: str) -> Quantity:
    return sheet.m[named("inputs", name)]


def uncounted_closure(sheet: Sheet, sign: int) -> Term:
    """Decommissioning after ten years is no relevant cost, but a financial model will show it."""
    due, counted = (sheet.m[name] for name in ("decommissioning_due", "decommissioning"))
    amount = sheet.calendar.placed(due) - sheet.calendar.placed(counted)
    return Term(amount, sign, "with the decommissioning that does not count", is_usual=False)


def _money_line(sheet: Sheet, name: str, fields: Sequence[Field], *extras: Term) -> list[Term]:
    return _operating_line(sheet, name, fields, sheet.rounding_of(*fields), *extras)


def _operating_line(
    sheet: Sheet, name: str, fields: Sequence[Field], rounding: Expr, *extras: Term
) -> list[Term]:
    line = fields[0]
    sheet.section(f"{line.label} against the inputs")
    return sheet.compare(
        name,
        (line.label, f"{line.label} by the inputs"),
        add_up(sheet.given(*fields)),
        [Term(from_inputs(sheet, name)), *extras],
        lambda size: sheet.year_tolerance * size + rounding,
        line.unit,
    )


def _opex(sheet: Sheet) -> bool:
    """Gives whether the summary shows some of the inputs' OPEX, such as an overhaul, as CAPEX."""
    capex = sheet.line(lines.CAPEX)
    late_capex = None if capex is None else capex * (1 - sheet.building)
    capitalised = Term(late_capex, -1, "less what the summary shows as CAPEX", is_usual=False)
    fields = [lines.OPEX, lines.PERIODIC_COSTS]
    extras = uncounted_closure(sheet, 1), capitalised, *_uncounted_running_costs(sheet)
    return holds(_money_line(sheet, "opex", fields, *extras), late_capex)


def _uncounted_running_costs(sheet: Sheet) -> Iterator[Term]:
    """A land lease or VAT is no relevant cost, but a financial model will show it."""
    m, never = sheet.m, excluded.NEVER_COSTS
    own_rows = [e for e in m.submission.lines(lines.OPEX) if excluded.is_named_as(e.label, *never)]
    for entry in own_rows:
        remark = f"with “{entry.label}”, which does not count"
        yield Term(m[entry.name], remark=remark, is_usual=False)
    listed = (entry for field in never for entry in m.submission.lines(field))
    for entry in () if own_rows else listed:
        basis = {MONEY_A_YEAR: "operating", PRICE: "units"}.get(entry.unit, "")
        if basis in m and entry.has_amount and not entry.is_row:
            name = named(entry.name)
            amount = m.constant(name, entry.label, entry.unit, entry.number, source="The inputs")
            remark = f"with “{entry.label}”, which does not count"
            flat = sheet.calendar.placed(m[basis])
            indexed = sheet.calendar.placed(m[basis], m["price_index"])
            yield Term(amount * indexed, remark=remark, is_usual=False)
            yield Term(amount * flat, remark=f"{remark}, unindexed", is_usual=False)


def _uncounted(sheet: Sheet, name: str, label: str, fields: Sequence[Field]) -> Term:
    """Sums that the inputs list without counting them, and that a financial model may include."""
    m = sheet.m
    entries = (entry for field in fields for entry in m.submission.lines(field))
    amount = sum(sum(entry.numbers) for entry in entries if entry.unit is MONEY or entry.is_row)
    value = m.constant(named(name), label, MONEY, amount, source="The inputs") if amount else None
    return Term(value, remark=f"with {label.lower()}", is_usual=False)


def _totals(
    sheet: Sheet, key: str, labels: tuple[str, str], line: Field, given: Expr, *terms: Term
) -> None:
    rounding = sheet.rounding_of(line) * total(sheet.building)
    sheet.compare(key, labels, given, terms, lambda size: sheet.tolerance * size + rounding)


def _capex(sheet: Sheet, *, is_lifecycle_capitalised: bool) -> None:
    capex = sheet.line(lines.CAPEX)
    if capex is None:
        return
    sheet.section("CAPEX against the inputs")
    contingencies = [] if sheet.m.rules.counts_contingencies else [costs.CONTINGENCIES]
    _totals(
        sheet,
        "capex",
        ("CAPEX in all", "CAPEX by the inputs"),
        lines.CAPEX,
        sum_product(capex, sheet.building) if is_lifecycle_capitalised else total(capex),
        Term(total_capex(sheet.m)),
        _uncounted(sheet, "contingencies", "Contingencies", contingencies),
        _uncounted(sheet, "excluded", "Sums that never count", _UNCOUNTED_OUTLAYS),
    )
    if not is_lifecycle_capitalised:
        sheet.section("CAPEX against the end of construction")
        after = sheet.row("late_capex", "CAPEX after construction", capex * (1 - sheet.building))
        allowed = sheet.tolerance * absolute(total(capex))
        sheet.show_gap("late_capex", after.label, total(after), allowed)


def _grant(sheet: Sheet) -> None:
    grant = sheet.line(lines.GRANT)
    if grant is None:
        return
    sheet.section("Grant against the inputs")
    support = [] if sheet.has(lines.OTHER_SUPPORT) else [excluded.PROJECT_SUPPORT]
    _totals(
        sheet,
        "grant",
        ("Grant in all", "Grant by the inputs"),
        lines.GRANT,
        total(grant),
        Term(sheet.m["requested_grant"]),
        _uncounted(sheet, "project_support", "Project-specific support", support),
    )


def _gearing(sheet: Sheet) -> None:
    if not sheet.has(lines.EQUITY) or not (sheet.has(lines.DEBT_DRAWN) or _is_all_equity(sheet)):
        return
    rows = sheet.given(lines.EQUITY, lines.DEBT_DRAWN)
    raised = [sum_product(row, sheet.building) for row in rows]
    if not sheet.values.of(add_up(raised)).item():
        raised = [total(row) for row in rows]
    if not sheet.values.of(add_up(raised)).item():
        return
    sheet.section("Gearing against the WACC's", GEARING_SOURCE)
    equity = sheet.figure("equity_raised", "Equity raised to build the project", raised[0])
    debt = sheet.figure("debt_raised", "Debt raised to build the project", add_up(raised[1:]))
    labels, gearing = ("Gearing", "Share of debt in the WACC"), ratio(debt, equity + debt)
    if (share := _debt_share(sheet)) is None:
        sheet.figure("gearing", labels[0], gearing, RATE)
    else:
        sheet.compare("gearing", labels, gearing, [Term(share)], lambda _: sheet.tolerance, RATE)


def gearing_shown(values: Evaluation) -> float | None:
    """By the summary, where the inputs state none."""
    return values[named("gearing")] if named("gearing") in values.model else None


def _is_all_equity(sheet: Sheet) -> bool:
    """With no line for debt, there is none only if equity and grants pay for the CAPEX."""
    sources = sheet.given(lines.EQUITY, lines.GRANT, lines.OTHER_SUPPORT)
    raised = add_up(sum_product(row, sheet.building) for row in sources)
    return bool(sheet.values.of(raised - total_capex(sheet.m) * (1 - sheet.tolerance)).item() >= 0)


def _debt_share(sheet: Sheet) -> Expr | None:
    m = sheet.m
    if "debt_weight" in m:
        return m["debt_weight"]
    debt, equity = map(m.submission.number, (capital.DEBT_SHARE, capital.EQUITY_SHARE))
    if debt is None and equity is None:
        return None
    share = 1 - (equity or 0) if debt is None else debt
    return m.constant(named("debt_share"), "Debt percentage", RATE, share, source="The inputs")


def _timing(sheet: Sheet) -> None:
    pairs = {
        name: (given, from_inputs(sheet, name))
        for name, line in OPERATING_LINES.items()
        if name in sheet.m and (given := sheet.line(line)) is not None
    }
    pairs = {n: pair for n, pair in pairs.items() if all(sheet.values.of(r).any() for r in pair)}
    # Costs may run before and after the years in which anything is sold.
    signs = [pairs[name] for name in ("units", "revenues") if name in pairs]
    signs = signs or list(pairs.values())[:1]
    if not signs:
        return
    sheet.section("Timing against the inputs")
    theirs, ours = (flag(maximum(*map(absolute, rows)) > 0) for rows in zip(*signs, strict=True))
    labels = "In operation by the summary", "In operation by the inputs"
    sheet.compare("timing", labels, theirs, [Term(ours)], lambda _: add_up(()), FLAG)
