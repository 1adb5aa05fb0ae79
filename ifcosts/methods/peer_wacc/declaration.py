"""The method's form, and the order in which its figures are declared."""

from ifcosts.methods import common_fields as common
from ifcosts.methods.method import Method
from ifcosts.methods.peer_wacc import group_fields as group
from ifcosts.methods.peer_wacc import peer_fields
from ifcosts.methods.peer_wacc.betas import declare_betas
from ifcosts.methods.peer_wacc.cost_of_capital import declare_cost_of_capital
from ifcosts.methods.peer_wacc.peers import peers_of
from ifcosts.methods.peer_wacc.problems import peer_problems
from ifcosts.methods.peer_wacc.screening import declare_screening
from ifcosts.methods.project_model import ProjectModel
from ifcosts.parameters.tno import STUDY
from ifcosts.schema import Form, Section

_FORM = Form(
    (
        Section(
            "Project", (common.METHODOLOGY, common.PROJECT_NAME, common.COUNTRY, group.TECHNOLOGY)
        ),
        Section(
            "Market and technology",
            (
                group.RISK_FREE_RATE,
                group.EQUITY_RISK_PREMIUM,
                group.INFLATION,
                group.TECHNOLOGY_PREMIUM,
            ),
        ),
        Section(
            "Debt and tax",
            (group.DEBT_PREMIUM, group.COST_OF_DEBT, group.DEBT_TO_EQUITY, group.TAX_RATE),
        ),
        Section(
            "Screening criteria",
            (group.LEAST_REVENUE_SHARE, group.WIDEST_SPREAD, group.FEWEST_PEERS),
        ),
        peer_fields.PEERS,
        Section("Market returns", (peer_fields.MARKET_RETURNS,)),
        Section("Share returns", (peer_fields.SHARE_RETURNS,)),
    ),
    period="Month",
    periods=STUDY.screening.months,
    period_help="Returns, not prices. A column is the same month in every row. "
    "Leave a month empty where there is no return.",
)


def _declare(m: ProjectModel) -> None:
    peers = peers_of(m.submission)
    declare_screening(m, peers)
    declare_betas(m, peers)
    declare_cost_of_capital(m, peers)


PEER_WACC = Method(
    name="peer-wacc",
    title="Market WACC from listed peers",
    source=STUDY.reference,
    aliases=("Peer group WACC", "Bottom-up WACC", "TNO"),
    form=_FORM,
    declare=_declare,
    own_problems=lambda submission, rules: peer_problems(submission, rules, _FORM),
    results=(
        "wacc",
        "real_wacc",
        "peer_count",
        "asset_beta",
        "debt_to_equity",
        "tax_rate",
        "equity_beta",
        "cost_of_equity",
        "cost_of_debt",
        "cost_of_debt_after_tax",
        "gearing",
    ),
    headline=("wacc", "real_wacc"),
    conventions=(
        "The screening limits are exact, and a peer on a limit passes. A peer that misses one, "
        "however narrowly, counts only by a recorded exception.",
        "A peer with no credit rating passes the rating test. Moody's Baa3 is taken as BBB-.",
        "Capacity share screens nobody out, and a small group is not topped up: each only gives a "
        "finding.",
        "A beta is the least-squares slope of share returns on market returns, with an intercept, "
        "over the months that have both. No risk-free rate is deducted and no adjustment is made.",
        "Share returns win over a typed equity beta, and either wins over a typed asset beta.",
        "The group's asset beta, debt/equity ratio, tax rate and CDS spread are plain averages of "
        "its peers, with no outliers removed. A figure typed for the group wins over its average.",
        "A technology premium is added to the nominal WACC after tax.",
        "The real WACC is (1 + nominal WACC) ÷ (1 + inflation) − 1. Nothing is rounded on the way.",
    ),
)
