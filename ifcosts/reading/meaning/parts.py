"""Figures that no form asks for, but that an input may be made from."""

from dataclasses import replace

from ifcosts.model.units import DATE, HOURS_A_YEAR, MONEY, NUMBER, RATE, Style, Unit
from ifcosts.schema import Field, Form, Lines, Range, Role, Yearly

RIVAL = "reference_"  # begins the name of each input and part of the reference plant

HOURS = Field(
    "full_load_hours",
    "Full-load hours",
    HOURS_A_YEAR,
    "",
    other_units=(Unit("MWh/MW/year", Style.DECIMAL), Unit("MWh/MW", Style.DECIMAL)),
    usual=Range(500, 8784),
    role=Role.FACT,
)
UTILISATION = Field("utilisation", "Utilisation", RATE, "", usual=Range(0.05, 1), role=Role.FACT)
CONSTRUCTION_START = Field("construction_start", "Start of construction", DATE, "", role=Role.FACT)
OPERATION_START = Field("operation_start", "Entry into operation", DATE, "", role=Role.FACT)
OPERATION_END = Field("operation_end", "End of operation", DATE, "", role=Role.FACT)
DEBT = Field(
    "debt_amount", "Debt amount", MONEY, "", lines=Lines(()), yearly=Yearly.SUMMED, role=Role.FACT
)
EQUITY = replace(DEBT, name="equity_amount", label="Equity amount")
DEBT_TO_EQUITY = Field(
    "debt_to_equity", "Debt/equity ratio", NUMBER, "", other_units=(RATE,), role=Role.FACT
)
REAL_WACC = Field("real_wacc", "Real WACC", RATE, "", usual=Range(0.005, 0.3), role=Role.FACT)
EXCHANGE_RATE = Field("exchange_rate", "Exchange rate", NUMBER, "", role=Role.FACT)

_PARTS = (
    *(HOURS, CONSTRUCTION_START, OPERATION_START, OPERATION_END),
    *(EQUITY, DEBT, DEBT_TO_EQUITY, REAL_WACC, EXCHANGE_RATE),
)


def parts_for(form: Form) -> tuple[Field, ...]:
    """A capacity factor is a part only where the form has none. A reference plant has its own."""
    parts = _PARTS if "capacity_factor" in form.fields else (*_PARTS, UTILISATION)
    if "reference_capex" not in form.fields:
        return parts
    sizes = (form.fields[name] for name in ("annual_output", "capacity", "financial_close"))
    theirs = (*sizes, HOURS, CONSTRUCTION_START, OPERATION_START, EQUITY, DEBT, DEBT_TO_EQUITY)
    return *parts, *(
        replace(
            each, name=RIVAL + each.name, label=f"Reference plant: {each.label}", role=Role.FACT
        )
        for each in theirs
    )
