"""The report's own peers, as a submission."""

from typing import Any

from ifcosts.methods.compose import compose
from ifcosts.methods.peer_wacc import group_fields as group
from ifcosts.methods.peer_wacc import peer_fields as fields
from ifcosts.methods.peer_wacc.declaration import PEER_WACC
from ifcosts.parameters.tno import Technology, published_peers
from ifcosts.schema import Submission


def published_group(technology: Technology, risk_free_rate: float) -> Submission:
    inputs: dict[str, Any] = {
        group.RISK_FREE_RATE.name: risk_free_rate,
        group.TECHNOLOGY_PREMIUM.name: technology.premium,
        group.DEBT_PREMIUM.name: technology.debt_premium,
        group.DEBT_TO_EQUITY.name: technology.debt_to_equity,
        group.TAX_RATE.name: technology.tax_rate,
    }
    for peer in published_peers(technology):
        row = (
            (fields.REVENUE_SHARE, peer.revenue_share),
            (fields.CAPACITY_SHARE, peer.capacity_share),
            (fields.SPREAD, peer.bid_ask_spread),
            (fields.RATING, peer.rating),
            (fields.EXCEPTION, fields.INCLUDE if peer.included_because else None),
            (fields.REASON, peer.included_because),
            (fields.ASSET_BETA, peer.asset_beta),
        )
        for column, value in row:
            if value not in (None, ""):
                inputs.setdefault(column.name, {})[peer.company] = value
    return compose(PEER_WACC, inputs)
