"""A small financial model, which gives each example a summary sheet that agrees with its inputs."""

import math
from dataclasses import replace

import numpy as np

from ifcosts.methods import method_named
from ifcosts.methods.annex_b.cash_flows import total_capex
from ifcosts.methods.annex_b.fields import timing
from ifcosts.methods.summary_sheet import lines
from ifcosts.review.calculation import calculate
from ifcosts.review.reconciliation.placement import (
    OPERATING_LINES,
    Amounts,
    decimal_year,
    pro_rata,
)
from ifcosts.schema import Entry, Field, Submission

_LOAN_YEARS, _TAIL = 18, 2  # the loan is repaid at least this long before the plant closes
_COVER = 1.3  # of debt service by cash flow, which lenders ask for
_ROUNDS = 8
_RECEIVABLES = 1 / 12  # of a year's revenues
_PAYOUT = 0.5  # of a year's profit, as far as there is cash


def with_example_summary(submission: Submission) -> Submission:
    if not method_named(submission.method).gives_relevant_cost:
        return submission
    project = _Project(submission)
    rows = project.statements()
    entries = [
        Entry(
            line,
            line.label,
            tuple(map(float, rows[line] + 0.0)),
            line.unit,
            start=project.years.start,
        )
        for line in lines.LINES
        if line in rows
    ]
    return replace(submission, entries=(*submission.entries, *entries))


class _Project:
    """Every flow is rounded to a whole euro before it is added, so that the sheet balances."""

    def __init__(self, submission: Submission) -> None:
        calculation = calculate(submission)
        self.model, self.values = calculation.model, calculation.values
        day = submission.day(timing.FINANCIAL_CLOSE)
        self.close = decimal_year(day) if day else 1.0
        self.start = self.close + self.values["construction_years"]
        self.lifetime = int(self.values["lifetime"])
        self.years = range(math.floor(self.close), math.ceil(self.start + self.lifetime))

    def _given(self, name: str) -> float:
        return self.values[name] if name in self.model else 0.0

    def _spread(self, amount: float, start: float, length: float) -> Amounts:
        """Evenly over a span of time, in whole euros that add up to the amount."""
        ends = np.array(self.years) + 1.0
        done = np.clip((ends - start) / max(length, 1e-9), 0, 1)
        spread: Amounts = np.diff(np.round(amount * done), prepend=0)
        return spread

    def statements(self) -> dict[Field, Amounts]:
        rows = {
            line: pro_rata(self.values.array(name), self.start, self.years).round()
            for name, line in OPERATING_LINES.items()
            if name in self.model
        }
        rows[lines.EBITDA] = rows[lines.REVENUES] + rows[lines.BENEFITS] - rows[lines.OPEX]
        rows |= self._investment()
        rows |= self._working_capital(rows)
        for _ in range(_ROUNDS):  # repayments, interest and tax depend on each other
            rows |= self._profit(rows)
            rows[lines.DEBT_REPAID] = self._repayments(rows)
        rows |= self._profit(rows)
        return rows | self._cash_and_balance(rows)

    def _investment(self) -> dict[Field, Amounts]:
        capex = self.values[total_capex(self.model).name]
        grant = self.values["requested_grant"]
        # The grant pays for construction first. What is left of it comes in during operation.
        early = min(grant, 0.6 * capex)
        debt = (capex - early) * self._given("debt_weight")
        building = (self.close, self.start - self.close)
        spent, granted, drawn = (self._spread(each, *building) for each in (capex, early, debt))
        later = self._spread(grant - early, self.start, min(10, self.lifetime))
        return {
            lines.CAPEX: spent,
            lines.GRANT: granted + later,
            lines.DEBT_DRAWN: drawn,
            lines.DEBT_REPAID: self._spread(drawn.sum(), self.start, self.lifetime),
            lines.EQUITY: spent - granted - drawn,
            lines.DEPRECIATION: self._spread(spent.sum(), self.start, self.lifetime),
            lines.OTHER_INCOME: self._spread(grant, self.start, self.lifetime),
        }

    def _profit(self, rows: dict[Field, Amounts]) -> dict[Field, Amounts]:
        owed = np.cumsum(rows[lines.DEBT_DRAWN] - rows[lines.DEBT_REPAID])
        in_operation = np.array(self.years) >= self.start
        interest = (np.append(0, owed[:-1]) * self._given("cost_of_debt") * in_operation).round()
        charges = rows[lines.DEPRECIATION] + interest
        profit = rows[lines.EBITDA] + rows[lines.OTHER_INCOME] - charges
        # Losses are carried forward.
        taxed = np.maximum.accumulate(np.maximum(np.cumsum(profit), 0))
        tax = (np.diff(taxed, prepend=0) * self._given("tax_rate")).round()
        return {lines.INTEREST: interest, lines.TAX: tax, lines.NET_INCOME: profit - tax}

    def _working_capital(self, rows: dict[Field, Amounts]) -> dict[Field, Amounts]:
        is_open = np.array(self.years) >= self.start
        receivables = (rows[lines.REVENUES] * _RECEIVABLES * is_open).round()
        receivables[-1] = 0
        return {lines.WORKING_CAPITAL: np.diff(receivables, prepend=0)}

    def _repayments(self, rows: dict[Field, Amounts]) -> Amounts:
        """Sculpted as in project finance: each year repays in proportion to what it can."""
        age = np.array(self.years) - self.start
        is_due = (age >= 0) & (age < min(_LOAN_YEARS, self.lifetime - _TAIL))
        available = rows[lines.EBITDA] - rows[lines.TAX] - rows[lines.WORKING_CAPITAL]
        room = np.cumsum(np.maximum(available / _COVER - rows[lines.INTEREST], 0) * is_due)
        if not room[-1]:
            return rows[lines.DEBT_REPAID]
        repaid: Amounts = np.round(rows[lines.DEBT_DRAWN].sum() * room / room[-1])
        return np.diff(repaid, prepend=0)

    def _cash_and_balance(self, rows: dict[Field, Amounts]) -> dict[Field, Amounts]:
        tied_up = rows[lines.WORKING_CAPITAL]
        free = rows[lines.EBITDA] - rows[lines.TAX] - rows[lines.CAPEX] - tied_up
        borrowed = rows[lines.DEBT_DRAWN] - rows[lines.DEBT_REPAID]
        raised = rows[lines.GRANT] + rows[lines.EQUITY] + borrowed - rows[lines.INTEREST]
        cash, dividends, support = (np.zeros(len(self.years)) for _ in range(3))
        for year, flow in enumerate(free + raised):
            held = flow + (cash[year - 1] if year else 0)
            support[year] = max(-held, 0)  # the shareholders make good any shortfall
            dividends[year] = max(min(round(_PAYOUT * rows[lines.NET_INCOME][year]), held), 0)
            cash[year] = held + support[year] - dividends[year]
        equity = rows[lines.EQUITY] + support
        plant = np.cumsum(rows[lines.CAPEX] - rows[lines.DEPRECIATION])
        return {
            lines.FREE_CASH_FLOW: free,
            lines.EQUITY: equity,
            lines.DIVIDENDS: dividends,
            lines.CASH: cash,
            lines.ASSETS: plant + np.cumsum(tied_up) + cash,
            lines.LIABILITIES: np.cumsum(borrowed + rows[lines.GRANT] - rows[lines.OTHER_INCOME]),
            lines.BOOK_EQUITY: np.cumsum(equity + rows[lines.NET_INCOME] - dividends),
        }
