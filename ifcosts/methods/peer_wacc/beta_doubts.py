"""Doubts about the peers' betas, and about the returns that they are regressed on."""

from collections.abc import Iterator
from itertools import groupby

from ifcosts.methods.peer_wacc import peer_fields as fields
from ifcosts.methods.peer_wacc.betas import asset_beta
from ifcosts.methods.peer_wacc.peers import Group, Peer, market_of
from ifcosts.parameters.tno import STUDY
from ifcosts.schema import Cell, Entry, Finding, Range, Severity

_USUAL_ASSET_BETA = Range(0.05, 3)  # those in TNO's report run from 0.102 to 1.518
_STANDARD_ERRORS = 2
_MONTHS_WITH_A_LOSS = 24  # real returns seldom go this long without one
_IDLE_MONTHS = 3


def of_peer(group: Group, peer: Peer) -> Iterator[Finding]:
    returns = peer.entry(fields.SHARE_RETURNS)
    beta = group.values[asset_beta(group.model, peer).name]
    if beta not in _USUAL_ASSET_BETA:
        message = (
            f"“{peer.name}” has an asset beta of {beta:.3f}, where {_USUAL_ASSET_BETA.low:g} to "
            f"{_USUAL_ASSET_BETA.high:g} is usual. Check the figures behind it, and their units."
        )
        entry = returns or peer.entry(fields.EQUITY_BETA) or peer.entry(fields.ASSET_BETA)
        yield _warning("peer-beta-unusual", message, entry.cell if entry else None)
    if returns and (market := market_of(peer, group.submission)):
        yield from _of_regression(group, peer, returns, market)


def _of_regression(group: Group, peer: Peer, returns: Entry, market: Entry) -> Iterator[Finding]:
    values = group.values
    months = values[peer.quantity_name("months")]
    if months < STUDY.screening.months:
        message = (
            f"The beta of “{peer.name}” rests on {months:g} months of returns, where TNO uses "
            f"{STUDY.screening.months}."
        )
        yield _warning("peer-returns-short", message, returns.cell)
    counted = values.array(peer.quantity_name("month_counts")) != 0
    if not counted.any():
        return
    share, index = (values.array(each.name)[counted] for each in (returns, market))
    beta = values[peer.quantity_name("equity_beta")]
    # The slope against its standard error, multiplied out: a perfect fit has an error of 0.
    signal = beta * index.std() * max(months - 2, 0) ** 0.5
    if signal <= _STANDARD_ERRORS * (share - beta * index).std():
        message = (
            f"“{peer.name}” does not clearly move with “{market.label}”, so its beta of {beta:.3f} "
            "may be chance. Check that both rows cover the same months, in the same order."
        )
        yield _warning("peer-beta-unclear", message, returns.cell)


def of_series(group: Group) -> Iterator[Finding]:
    for field in (fields.MARKET_RETURNS, fields.SHARE_RETURNS):
        for entry in group.submission.lines(field):
            if doubt := _doubt(list(entry.by_year.values())):
                yield _warning("peer-returns-doubtful", f"“{entry.label}” {doubt}.", entry.cell)


def _doubt(returns: list[float]) -> str | None:
    idle = max((len(list(run)) for value, run in groupby(returns) if value == 0), default=0)
    if idle >= _IDLE_MONTHS:
        return (
            f"has a return of 0, or a dash, for {idle} months in a row. They count as months with "
            "no change: leave them empty if there was no price"
        )
    if len(returns) >= _MONTHS_WITH_A_LOSS and min(returns) >= 0:
        return (
            f"has no loss in {len(returns)} months. Check that these are returns, and not prices "
            "or index levels"
        )
    return None


def _warning(code: str, message: str, cell: Cell | None) -> Finding:
    return Finding(code, Severity.WARNING, message, cell, fields.BETA_CLAUSE)
