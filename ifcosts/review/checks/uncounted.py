"""What an amount that is left out would do to the relevant cost, as overrides that count it."""

import numpy as np
from numpy.typing import ArrayLike

from ifcosts.methods.annex_b.cash_flows import total_capex
from ifcosts.methods.annex_b.fields import excluded
from ifcosts.methods.annex_b.plants import Plant, plant_of
from ifcosts.model import Evaluation, Overrides
from ifcosts.model.units import MONEY, PRICE
from ifcosts.schema import Entry


def is_sum(entry: Entry) -> bool:
    return entry.unit is MONEY or entry.is_row


def if_counted(values: Evaluation, entry: Entry) -> Overrides:
    """A sum joins the CAPEX, and a yearly amount the OPEX. Empty where it cannot be placed."""
    is_support = entry.field.name == excluded.PROJECT_SUPPORT.name
    is_receipt = is_support or entry.field.name == excluded.TERMINAL_VALUE.name
    amount = sum(entry.numbers)
    amount = -abs(amount) if is_receipt else amount
    if is_sum(entry):
        if is_receipt and not is_support:
            amount /= (1 + values["wacc"]) ** (values["construction_years"] + values["lifetime"])
        capex = total_capex(values.model, plant_of(entry.field).capex).name
        return {capex: values[capex] + amount}
    basis = "units" if entry.unit is PRICE else "operating"
    if basis not in values.model:
        return {}
    index = 1 if is_receipt else values.array("price_index")
    return {"opex": values.array("opex") + amount * values.array(basis) * index}


def if_closure_counted(
    values: Evaluation, plant: Plant, amounts: ArrayLike, years: ArrayLike
) -> Overrides:
    """Decommissioning in operating years after the tenth. A row is nominal, and a sum is not."""
    time = values[plant.name("construction_years")] + np.asarray(years)
    is_row = values.model[plant.decommissioning.name].axis is not None
    growth = 1 if is_row else 1 + values["indexation"]
    worth = float(np.sum(np.asarray(amounts) * (growth / (1 + values[plant.name("wacc")])) ** time))
    totals = (
        plant.name("late_opex"),
        *(f"discounted_{plant.name(n)}" for n in ("net_opex", "opex")),
    )
    return {name: values[name] + worth for name in totals if name in values.model}
