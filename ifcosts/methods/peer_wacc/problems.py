"""What keeps a peer group from giving a WACC."""

from collections.abc import Iterator, Sequence

from ifcosts.methods.peer_wacc import group_fields as group
from ifcosts.methods.peer_wacc import peer_fields as fields
from ifcosts.methods.peer_wacc.peers import (
    Peer,
    left_out,
    market_of,
    peers_of,
    same_name,
    shared_months,
    takes_premium_from_peers,
)
from ifcosts.methods.peer_wacc.ratings import notch_of
from ifcosts.methods.peer_wacc.screening import declare_screening
from ifcosts.methods.project_model import ProjectModel
from ifcosts.methods.validation import missing
from ifcosts.parameters.rule_sets import RuleSet
from ifcosts.schema import Entry, Form, Problem, Submission

_FEWEST_MONTHS = 3  # any two points lie on a line
_MOST_MONTHS = 600
_MOST_PEERS = 100  # keeps the sum over the group within the length of a formula


def peer_problems(submission: Submission, rules: RuleSet, form: Form) -> Iterator[Problem]:
    peers = peers_of(submission)
    if submission.gives(group.DEBT_PREMIUM) and (cost := submission.entry(group.COST_OF_DEBT)):
        message = "Both a cost of debt and a debt risk premium are given."
        yield Problem(message, "Keep one: each follows from the other.", cost.cell)
    if not peers:
        cure = f"Give each a row in the table “{fields.PEERS.title}”."
        yield Problem("No peers are listed.", cure, missing=(fields.REVENUE_SHARE.name,))
        return
    if len(peers) > _MOST_PEERS:
        yield Problem(f"{len(peers)} peers are listed.", f"Keep to {_MOST_PEERS} at most.")
        return
    yield from _repeats(submission)
    yield from _series_problems(submission, peers)
    unscreenable = [problem for peer in peers for problem in _screening_problems(peer)]
    yield from unscreenable or _group_problems(ProjectModel(submission, rules, form), peers)


def _repeats(submission: Submission) -> Iterator[Problem]:
    told: set[str] = set()
    for field in (*fields.PEERS.fields, fields.SHARE_RETURNS, fields.MARKET_RETURNS):
        lines = submission.lines(field)
        for place, entry in enumerate(lines):
            is_repeat = any(same_name(entry.label, other.label) for other in lines[:place])
            if is_repeat and entry.label not in told:
                told.add(entry.label)
                cure = "Remove one, or give each its own name."
                yield Problem(f"“{entry.label}” is listed twice.", cure, entry.cell)


def _screening_problems(peer: Peer) -> Iterator[Problem]:
    for field in (fields.REVENUE_SHARE, fields.SPREAD):
        if not peer.entry(field):
            message = f"“{peer.name}” has no {field.in_table}, so it cannot be screened."
            yield Problem(message, "Fill it in, or remove the peer.", peer.cell, (field.name,))
    if (rating := peer.entry(fields.RATING)) and notch_of(str(rating.value)) is None:
        yield Problem(
            f"The credit rating of “{peer.name}” is “{rating.value}”, which is not a rating.",
            "Write it like BBB+ or Baa1, or NR if there is none.",
            rating.cell,
        )
    exception = peer.entry(fields.EXCEPTION)
    if exception and exception.value not in fields.EXCEPTION.choices:
        message = f"The exception for “{peer.name}” is “{exception.value}”."
        yield Problem(message, f"Write {fields.INCLUDE} or {fields.EXCLUDE}.", exception.cell)
    elif exception and not peer.entry(fields.REASON):
        message = f"The exception for “{peer.name}” has no reason."
        yield Problem(message, "Give one under “Reason for exception”.", exception.cell)


def _series_problems(submission: Submission, peers: Sequence[Peer]) -> Iterator[Problem]:
    for entry in (
        *submission.lines(fields.MARKET_RETURNS),
        *submission.lines(fields.SHARE_RETURNS),
    ):
        months = entry.by_year
        if not months or min(months) < 1 or max(months) > _MOST_MONTHS:
            message = f"The returns of “{entry.label}” are not given month by month."
            cure = f"Head the columns Month 1, Month 2… up to Month {_MOST_MONTHS} at most."
            yield Problem(message, cure, entry.cell)
    for entry in submission.lines(fields.SHARE_RETURNS):
        peer = next((peer for peer in peers if same_name(peer.name, entry.label)), None)
        if peer is None:
            message = f"There are share returns for “{entry.label}”, which is not among the peers."
            yield Problem(message, "Name the row as in the table of peers.", entry.cell)
        elif entry.by_year:
            yield from _regression_problems(submission, peer, entry)


def _regression_problems(submission: Submission, peer: Peer, returns: Entry) -> Iterator[Problem]:
    markets = submission.lines(fields.MARKET_RETURNS)
    market = market_of(peer, submission)
    if not markets:
        yield missing(fields.MARKET_RETURNS, because=f"“{peer.name}” has share returns")
    elif market is None:
        named = peer.entry(fields.MARKET_INDEX)
        fault = f"names “{named.value}”, which has no returns" if named else "names no market index"
        choices = " or ".join(f"“{each.label}”" for each in markets)
        cure = f"Under “Market index”, write {choices}."
        yield Problem(f"“{peer.name}” {fault}.", cure, named.cell if named else peer.cell)
    elif len(months := shared_months(returns, market)) < _FEWEST_MONTHS:
        yield Problem(
            f"“{peer.name}” and “{market.label}” have too few months in common for a regression.",
            f"Give both for at least {_FEWEST_MONTHS} months, and for five years if you can.",
            returns.cell,
        )
    elif len(set(map(market.by_year.get, months))) == 1:
        message = f"“{market.label}” has one and the same return in every month of “{peer.name}”."
        yield Problem(message, "Give the return of each month.", market.cell)


def _group_problems(m: ProjectModel, peers: Sequence[Peer]) -> Iterator[Problem]:
    """Only a selected peer needs a beta, so the screening is worked out first."""
    declare_screening(m, peers)
    values = m.as_submitted
    selected = [peer for peer in peers if values[peer.quantity_name("selection")]]
    if not selected:
        cure = "Add peers that do, or record an exception with its reason."
        yield Problem("No peer passes the screening.", cure, peers[0].cell)
        return
    for peer in selected:
        if absent := left_out(peer, m.submission):
            names = " and no ".join(field.in_table for field in absent)
            cure = "Fill that in, or exclude the peer by an exception."
            if fields.ASSET_BETA in absent:
                cure += " Share returns or an equity beta will do for an asset beta."
                absent += [fields.SHARE_RETURNS, fields.EQUITY_BETA]
            message = f"“{peer.name}” is in the group, and has no {names}."
            yield Problem(message, cure, peer.cell, tuple(field.name for field in absent))
    is_quoted = any(peer.entry(fields.CDS_SPREAD) for peer in selected)
    if takes_premium_from_peers(m.submission) and not is_quoted:
        because = "no peer in the group has a CDS spread"
        yield missing(group.DEBT_PREMIUM, group.COST_OF_DEBT, because=because)
