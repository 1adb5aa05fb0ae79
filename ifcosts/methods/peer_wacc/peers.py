"""The entries of a submission, gathered by the company that they describe."""

from dataclasses import dataclass, field
from functools import cached_property

from ifcosts.methods.peer_wacc import group_fields as group
from ifcosts.methods.peer_wacc import peer_fields as fields
from ifcosts.methods.project_model import ProjectModel
from ifcosts.model import Evaluation, Expr, Figure, Quantity, Unit
from ifcosts.schema import Cell, Entry, Field, Submission
from ifcosts.schema.submission import slug


@dataclass
class Peer:
    name: str
    key: str  # ends the names of its quantities
    entries: dict[str, Entry] = field(default_factory=dict)

    @property
    def cell(self) -> Cell | None:
        return next(iter(self.entries.values())).cell

    def entry(self, of: Field) -> Entry | None:
        return self.entries.get(of.name)

    def text(self, of: Field) -> str:
        entry = self.entry(of)
        return str(entry.value) if entry else ""

    @property
    def is_levered(self) -> bool:
        """Whether its beta comes as an equity beta, typed or by regression."""
        return bool(self.entry(fields.SHARE_RETURNS) or self.entry(fields.EQUITY_BETA))

    def quantity_name(self, stem: str) -> str:
        return f"{stem}_of_{self.key}"

    def quantity(self, m: ProjectModel, stem: str) -> Quantity:
        return m[self.quantity_name(stem)]

    def figure(self, m: ProjectModel, stem: str, label: str, unit: Unit, value: Expr) -> Figure:
        return m.figure(self.quantity_name(stem), f"{self.name}: {label}", unit, value=value)

    def given(self, m: ProjectModel, of: Field) -> Quantity:
        """The input that holds its value of a field, or the place kept for one."""
        entry = self.entry(of)
        return m[entry.name] if entry else self.quantity(m, of.name)


def same_name(first: str, second: str) -> bool:
    return _plain(first) == _plain(second)


def _plain(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold()))


@dataclass(frozen=True)
class Group:
    """The peers' model, with its values."""

    model: ProjectModel

    @property
    def submission(self) -> Submission:
        return self.model.submission

    @cached_property
    def values(self) -> Evaluation:
        return self.model.values_so_far()


def peers_of(submission: Submission) -> list[Peer]:
    """The companies in the table of peers, each with its returns if it has any."""
    peers: dict[str, Peer] = {}
    for column in fields.PEERS.fields:
        for entry in submission.lines(column):
            if (name := _plain(entry.label)) not in peers:
                peers[name] = Peer(entry.label, _free_key(entry.label, list(peers.values())))
            peers[name].entries.setdefault(column.name, entry)
    for entry in submission.lines(fields.SHARE_RETURNS):
        if peer := peers.get(_plain(entry.label)):
            peer.entries.setdefault(entry.field.name, entry)
    return list(peers.values())


def _free_key(name: str, others: list[Peer]) -> str:
    key = slug(name) or "peer"
    while any(other.key == key for other in others):
        key += f"_{len(others) + 1}"
    return key


def market_of(peer: Peer, submission: Submission) -> Entry | None:
    """The market returns that its own are regressed on: those it names, or the only ones."""
    markets = submission.lines(fields.MARKET_RETURNS)
    if named := peer.text(fields.MARKET_INDEX):
        markets = [market for market in markets if same_name(market.label, named)]
    return markets[0] if len(markets) == 1 else None


def shared_months(returns: Entry, market: Entry) -> list[int]:
    return sorted(returns.by_year.keys() & market.by_year.keys())


def needed_from(peer: Peer, submission: Submission) -> list[Field]:
    """The columns that the calculation reads, once the peer is in the group."""
    needed = []
    if not peer.entry(fields.SHARE_RETURNS):
        needed.append(fields.EQUITY_BETA if peer.is_levered else fields.ASSET_BETA)
    if peer.is_levered or not submission.gives(group.DEBT_TO_EQUITY):
        needed.append(fields.DEBT_TO_EQUITY)
    if peer.is_levered or not submission.gives(group.TAX_RATE):
        needed.append(fields.TAX_RATE)
    if peer.entry(fields.CDS_SPREAD) and takes_premium_from_peers(submission):
        needed.append(fields.CDS_SPREAD)
    return needed


def left_out(peer: Peer, submission: Submission) -> list[Field]:
    """What the peer would have to give before it could count in the group."""
    return [each for each in needed_from(peer, submission) if not peer.entry(each)]


def takes_premium_from_peers(submission: Submission) -> bool:
    return not (submission.gives(group.DEBT_PREMIUM) or submission.gives(group.COST_OF_DEBT))
