"""When the grant is paid and to whom, and what of it depends on the emissions avoided."""

from collections.abc import Iterator

from ifcosts.methods.annex_b.fields import award, capital
from ifcosts.methods.annex_b.work_packages import beneficiaries, beneficiary
from ifcosts.model.units import MONEY, RATE
from ifcosts.review.checks.award import ROUNDING
from ifcosts.review.checks.case import CENT, Case
from ifcosts.schema import Column, Entry, Exhibit, Finding, Severity

_SHEET = "Grant plan"
_SHARES_SHOWN = (0.7, 0.6, 0.5, 0.25, 0)


def check(case: Case) -> Iterator[Finding | Exhibit]:
    grant = case.values[capital.REQUESTED_GRANT.name]
    if "unscheduled_grant" not in case.model or not grant:
        return
    packages = [entry for field in award.PACKAGES for entry in case.submission.lines(field)]
    yield from _schedule(case, grant, packages)
    if packages:
        yield from _years(case, packages)
        yield _plan(case, grant)
    if "grant_lost" in case.model:
        yield _losses(case)


def _schedule(case: Case, grant: float, packages: list[Entry]) -> Iterator[Finding]:
    stages = packages or [entry for entry in map(case.entry, award.PAYMENTS) if entry]
    limits, rest = case.rules.payments, case.values["unscheduled_grant"]
    # A sum is rounded, and a share of 40% is exact.
    rounding = sum(each.precision for each in stages if each.unit is MONEY) / 2
    slack = CENT + min(rounding, ROUNDING * grant)
    is_whole = bool(packages) or len(stages) == len(award.PAYMENTS)
    faults = []
    if rest < -ROUNDING * grant or (rest > ROUNDING * grant and is_whole):
        words = f"The payments add up to {1 - rest / grant:.2%} of the grant. Make them 100%."
        faults.append((stages[-1], words))
    for name, fields, fault, limit in (
        (
            "excess_up_to_close",
            (award.PACKAGES[0], award.PAID_UP_TO_CLOSE),
            "too much is paid up to financial close",
            f"at most {limits.most_up_to_close:.0%}",
        ),
        (
            "shortfall_after_entry",
            (*award.YEARLY_PACKAGES, award.PAID_AFTER_ENTRY),
            "too little is left for after entry into operation",
            f"at least {limits.least_after_entry:.0%}",
        ),
    ):
        if name in case.model and case.values[name] > slack:
            words = f"{case.show(name)} {fault}, which takes {limit} of the grant. Pay it later."
            faults.append((case.entry(*fields) or stages[-1], words))
    for entry, words in faults:
        source = case.rules.clauses.payments
        yield case.finding("payment-schedule", Severity.ERROR, words, entry, source)


def _years(case: Case, packages: list[Entry]) -> Iterator[Finding]:
    if "package_years" not in case.model:
        return
    paid = {
        year: field
        for year, field in enumerate(award.YEARLY_PACKAGES, 1)
        if (name := f"total_{field.name}") in case.model and case.values[name] > 0
    }
    last, lifetime = max(paid, default=0), case.values["lifetime"]
    skipped = [str(year) for year in range(1, last) if year not in paid]
    if last > lifetime:
        words = (
            f"Operating year {last} has a work package, but the project runs for {lifetime:g} "
            "years. Pay that sum earlier."
        )
    elif skipped:
        words = (
            f"Nothing is paid for operating year {', '.join(skipped)}, though year {last} has a "
            "work package. Give each year up to the last one of its own."
        )
    elif case.values["package_years_short"]:
        words = (
            f"Work packages cover {last} of the {case.values['least_package_years']:g} years of "
            "operation that this topic needs. Give each of those years a part of the grant."
        )
    else:
        return
    entry = case.entry(paid[last]) if paid else packages[-1]
    source = case.rules.clauses.work_packages
    yield case.finding("work-packages", Severity.ERROR, words, entry, source)


def _plan(case: Case, grant: float) -> Exhibit:
    names = beneficiaries(case.submission)
    rows: list[tuple[float | str | None, ...]] = []
    for field in filter(case.submission.gives, award.PACKAGES):
        amounts = dict.fromkeys(names, 0.0)
        for entry in case.submission.lines(field):
            scale = grant if entry.unit is RATE else 1
            amounts[beneficiary(entry)] += case.values[entry.name] * scale
        whole = sum(amounts.values())
        label = case.model[f"total_{field.name}"].label
        rows.append((label, *amounts.values(), whole, whole / grant))
    totals = [case.values[f"beneficiary_{n}_grant"] for n in range(1, len(names) + 1)]
    rows.append(("Total", *totals, sum(totals), sum(totals) / grant))
    return Exhibit(
        "grant_plan",
        "The grant by work package and beneficiary",
        _SHEET,
        "The totals, and the limits on them, are live in the calculation.",
        (
            Column("Work package"),
            *(Column(name, MONEY) for name in (*names, "Total")),
            Column("Share of the grant", RATE),
        ),
        tuple(rows),
    )


def _losses(case: Case) -> Exhibit:
    threshold = case.rules.payments.full_from_avoidance
    shares = [threshold, *(share for share in _SHARES_SHOWN if share < threshold)]
    achieved = case.model["avoidance_achieved"]
    cases = case.values.with_overrides({achieved.name: shares})
    losses = (cases.array(name).tolist() for name in ("grant_lost", "grant_lost_at_least"))
    return Exhibit(
        "grant_lost",
        "What is lost if less is avoided than planned",
        _SHEET,
        f"Below {threshold:.0%} of the planned avoidance, the {case.show('grant_at_risk')} paid "
        "after financial close is cut in proportion. The call does not say to what, so both "
        f"readings are shown. For any other share, override “{achieved.label}”.",
        (
            Column("Share of the plan reached", RATE),
            Column("Lost, in proportion to the plan", MONEY),
            Column(f"Lost, in proportion to {threshold:.0%} of it", MONEY),
        ),
        tuple(zip(shares, *losses, strict=True)),
    )
