"""What a reader should know about a peer group: who is out, who is in by exception, and why."""

from collections.abc import Iterator

from ifcosts.methods.peer_wacc import beta_doubts, group_fields
from ifcosts.methods.peer_wacc import peer_fields as fields
from ifcosts.methods.peer_wacc.betas import asset_beta
from ifcosts.methods.peer_wacc.declaration import PEER_WACC
from ifcosts.methods.peer_wacc.peers import Group, Peer, left_out, peers_of
from ifcosts.methods.peer_wacc.screening import CRITERIA
from ifcosts.methods.project_model import ProjectModel
from ifcosts.model.units import FACTOR, RATE
from ifcosts.schema import Column, Exhibit, Finding, Severity

_SCREENING = group_fields.SCREENING_CLAUSE


def review(m: ProjectModel) -> Iterator[Finding | Exhibit]:
    if m.submission.method != PEER_WACC.name:
        return
    group = Group(m)
    peers = peers_of(group.submission)
    yield from _size(group)
    yield from _own_limits(group)
    yield from _no_ratings(group)
    for peer in peers:
        yield from _selection(group, peer)
        if _value(group, peer, "membership"):
            yield from _capacity(group, peer)
            yield from beta_doubts.of_peer(group, peer)
    yield from beta_doubts.of_series(group)
    yield from _cheap_debt(group)
    yield Exhibit(
        "peer_group",
        "The peer group",
        "Summary",
        "Who counts in the averages, and which test the others fail.",
        (Column("Peer"), Column("Outcome"), Column("Asset beta", FACTOR)),
        tuple((peer.name, _outcome(group, peer), _beta(group, peer)) for peer in peers),
    )


def _value(group: Group, peer: Peer, stem: str) -> float:
    return group.values[peer.quantity_name(stem)]


def _beta(group: Group, peer: Peer) -> float | None:
    if not _value(group, peer, "membership"):
        return None
    return group.values[asset_beta(group.model, peer).name]


def _failed_tests(group: Group, peer: Peer) -> str:
    failed = (each for each in CRITERIA if not _value(group, peer, each.stem))
    return " and ".join(each.field.in_table for each in failed)


def _outcome(group: Group, peer: Peer) -> str:
    failed = _failed_tests(group, peer)
    if _value(group, peer, "membership"):
        return "In, by exception" if failed else "In"
    if _value(group, peer, "selection"):
        return "Out: incomplete"
    return f"Out: {failed}" if failed else "Out, by exception"


def _size(group: Group) -> Iterator[Finding]:
    values, fewest = group.values, group_fields.FEWEST_PEERS
    if not values["group_is_large_enough"]:
        message = (
            f"The group has {values['peer_count']:g} of the {values[fewest.name]:g} "
            "peers that it should have, so one outlier can move the beta far. Add peers, or "
            "record an exception for a near miss."
        )
        yield Finding("peer-group-small", Severity.WARNING, message, source=_SCREENING)


def _own_limits(group: Group) -> Iterator[Finding]:
    """A wider limit lets a peer in with no exception on record."""
    for field in (
        group_fields.LEAST_REVENUE_SHARE,
        group_fields.WIDEST_SPREAD,
        group_fields.FEWEST_PEERS,
    ):
        entry = group.submission.entry(field)
        if entry and isinstance(field.default, int | float) and entry.number != field.default:
            own, published = map(field.unit.show, (entry.number, field.default))
            message = f"“{field.label}” is {own}, where TNO uses {published}."
            yield Finding("peer-limit-changed", Severity.NOTE, message, entry.cell, _SCREENING)


def _cheap_debt(group: Group) -> Iterator[Finding]:
    entry = group.submission.entry(group_fields.COST_OF_DEBT)
    debt, risk_free = (
        group.values[f.name] for f in (group_fields.COST_OF_DEBT, group_fields.RISK_FREE_RATE)
    )
    if entry and debt < risk_free:
        message = (
            f"The cost of debt of {RATE.show(debt)} is below the risk-free rate of "
            f"{RATE.show(risk_free)}. If it is a margin, give it as "
            f"“{group_fields.DEBT_PREMIUM.label}”."
        )
        yield Finding("peer-debt-cheap", Severity.WARNING, message, entry.cell, entry.field.source)


def _no_ratings(group: Group) -> Iterator[Finding]:
    """An unrated peer passes, so a column that was not recognised would let everyone through."""
    if not group.submission.gives(fields.RATING):
        message = (
            "No credit rating was read, so every peer passes that test. Give the ratings in a "
            "column headed “Credit rating”, with NR for a peer that has none."
        )
        yield Finding("peer-ratings-absent", Severity.WARNING, message, source=_SCREENING)


def _selection(group: Group, peer: Peer) -> Iterator[Finding]:
    failed = _failed_tests(group, peer)
    is_selected = _value(group, peer, "selection")
    is_overridden = peer.quantity_name("exception") in group.submission.overrides
    reason = "an override" if is_overridden else f"“{peer.text(fields.REASON)}”"
    code, severity = "peer-exception", Severity.NOTE
    if is_selected and not _value(group, peer, "membership"):
        code, severity = "peer-incomplete", Severity.WARNING
        absent = " and ".join(each.in_table for each in left_out(peer, group.submission))
        said = f"is selected by an override, but does not count until its {absent} is given"
    elif is_selected and failed:
        said = f"fails on its {failed}, and is included by exception: {reason}"
    elif failed:
        code, said = "peer-screened-out", f"is left out for its {failed}"
    elif not is_selected:
        said = f"passes every test, and is excluded by exception: {reason}"
    elif peer.entry(fields.REASON) and not peer.entry(fields.EXCEPTION):
        severity = Severity.WARNING
        said = (
            f"has a reason but no exception, so it is in. To leave it out, write {fields.EXCLUDE}"
        )
    else:
        return
    yield Finding(code, severity, f"“{peer.name}” {said}.", peer.cell, _SCREENING)


def _capacity(group: Group, peer: Peer) -> Iterator[Finding]:
    share = peer.entry(fields.CAPACITY_SHARE)
    is_too_low = share and share.number < group.values[group_fields.LEAST_REVENUE_SHARE.name]
    if share and is_too_low and _value(group, peer, "revenue_test"):
        message = (
            f"“{peer.name}” passes on revenue, but the technology is only "
            f"{RATE.show(share.number)} of its capacity. Check that it is comparable."
        )
        yield Finding("peer-capacity-share", Severity.NOTE, message, share.cell, _SCREENING)
