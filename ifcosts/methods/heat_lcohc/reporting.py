"""What the method reports, and the choices in it that are our reading of FROnT's report."""

SOURCE = (
    "FROnT: Technical Report on the Elaboration of a Cost Estimation Methodology (Deliverable 3.1)"
)

RESULTS = (
    "levelised_cost",
    "levelised_cost_min",
    "levelised_cost_max",
    "hybrid_levelised_cost",
    "chp_shared_levelised_cost",
    "reference_levelised_cost",
    "simplified_levelised_cost",
    "wacc",
    "discounted_costs",
    "discounted_units",
    "residual_value",
    "npv",
    "irr",
    "payback",
    "discounted_payback",
    "resource_use",
    "resource_use_saved",
    "emissions",
    "emissions_avoided",
)
HEADLINE = ("levelised_cost", "npv")

CONVENTIONS = (
    "The investment and its subsidy fall in year 0, a tax credit in year 1, and all else at the "
    "end of its year. Rates are nominal.",
    "Prices are those of year 0, so year 1 already has a year's growth. Efficiency falls from "
    "year 2. The production-based incentive is flat.",
    "Amounts are given without VAT. A natural person pays it on every cost of both systems.",
    "The residual value counts once, at the end of the economic life, although Equations 11 to 13 "
    "print it inside the sum.",
    "The residual value is resale less removal, after tax, in the last year of use. On request it "
    "adds the savings up to the end of the technical life and puts off resale and removal, if that "
    "is worth more than stopping.",
    "Replacements are operating costs, deducted from tax at once. None is bought in the last year "
    "of use.",
    "As Equation 13 is printed, incentives are not taxed, the whole investment is depreciated, "
    "and the result is a cost after tax, not a price before it. Tax relief is always usable.",
    "The CHP credit is for biomass, lasts for the whole life, and counts for every type of user, "
    "since it is a sale and no subsidy.",
    "Where a CHP plant's costs are shared by output, heat keeps its whole production-based "
    "incentive, other incentives are shared, and later savings do not count.",
    "Solar thermal serves hot water only. The reference system stays, gives the rest, and saves "
    "nothing but fuel.",
    "Where only the renewable system cools, Equation 14 weights all its flows, the investment "
    "too, by the share of hot water and space heating in demand.",
    "Where the system cannot meet the demand, each service is cut in proportion, and the "
    "reference system is costed for the same energy.",
    "Payback is when the savings to date last turn positive, interpolated within the year and "
    "without the residual value. NPV and IRR include it.",
    "The min–max range moves one input between its Low and High values: the one that moves the "
    "levelised cost most as submitted.",
    "Resource use is the energy bought, electricity as it is. It and emissions are summed over "
    "the economic life, with nothing set against a CHP plant's electricity.",
)
