"""The steps of each option, in Annex B's order and with its numbers."""

from ifcosts.model.outline import Stage

_LIFETIME = ("discount_factor",)
_TEN_YEARS = ("counted", "discount_factor")

_COSTS = ("total_capex", "capex", "opex")
_OUTPUT = ("units", "output_share")
_DISCOUNTED = ("discounted_net_opex", "discounted_units")
_RESULTS = ("relevant_cost_default_adjustment", "relevant_cost_detailed_adjustment")
_GRANT = Stage("The grant", "", ("max_grant", "requested_grant", "cost_efficiency"))
_TIMELINE = Stage(
    "The timeline under these steps", "", ("operating", "counted", "time", "price_index")
)


def _numbered(clause: str, *steps: tuple[str, tuple[str, ...]]) -> tuple[Stage, ...]:
    stages = (
        Stage(f"Step {number}. {title}", clause, names, _LIFETIME)
        for number, (title, names) in enumerate(steps, 1)
    )
    return (*stages, _GRANT, _TIMELINE)


_TO_THE_RELEVANT_COST = (
    ("The gap over the lifetime", ("lifetime_gap",)),
    ("The share of OPEX after ten years", ("opex_share_after_10y",)),
    ("The relevant cost", (*_RESULTS, "relevant_cost")),
)
LEVELISED = _numbered(
    "Annex B 4.1.2.1",
    ("CAPEX and OPEX", _COSTS),
    ("OPEX less operational benefits", ("net_opex",)),
    ("Units produced", _OUTPUT),
    ("OPEX and units, discounted at the WACC", _DISCOUNTED),
    ("The levelised cost", ("levelised_cost",)),
    ("The gap to the reference price", ("unit_gap",)),
    *_TO_THE_RELEVANT_COST,
)
STORAGE = _numbered(
    "Annex B 4.2.2.4",
    ("The use case", (*_OUTPUT, "service_revenue")),
    ("The levelised cost of storage", ("levelised_cost",)),
    ("The reference price", ("reference_price",)),
    ("The gap to the reference price", ("unit_gap",)),
    *_TO_THE_RELEVANT_COST,
)


def _project(clause: str) -> tuple[Stage, ...]:
    discounted = ("discounted_opex", "discounted_revenues", "discounted_benefits")
    return (
        Stage("CAPEX and OPEX", clause, _COSTS, _TEN_YEARS),
        Stage("Output and revenues", clause, (*_OUTPUT, "revenues"), _TEN_YEARS),
        Stage("Operational benefits", clause, ("benefits",), _TEN_YEARS),
        Stage("The first ten years, discounted at the WACC", clause, (*discounted, "project_cost")),
    )


NO_REFERENCE = (
    *_project("Annex B 4.4.2"),
    Stage("The relevant cost", "Annex B 4.4.1", ("relevant_cost",)),
    _GRANT,
    _TIMELINE,
)
REFERENCE_PLANT = (
    *_project("Annex B 4.3.2"),
    Stage(
        "The same for the reference plant",
        "Annex B 4.3.2",
        ("reference_cost",),
        ("counted", "reference_discount_factor"),
    ),
    Stage("The relevant cost", "Annex B 4.3.1", ("relevant_cost",)),
    _GRANT,
    _TIMELINE,
)
