"""A sound financial model, with every part that the call demands, as an applicant might build it.

It is made from a submission whose revenues and variable costs are rates per unit of output.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ifcosts.methods.annex_b.fields import capital, costs, income, output, timing
from ifcosts.methods.annex_b.timeline import first_operating_year
from ifcosts.model.notation import column_letters
from ifcosts.reading.files import limits, load_book
from ifcosts.reading.files.formulas import recalculate
from ifcosts.reading.grid import Sheet
from ifcosts.schema import Field, Submission
from ifcosts.writing import looks
from ifcosts.writing.book import Book, Page

_FORMATS = {"EURk": '#,##0;-#,##0;"–"', "t": "#,##0", "t/year": "#,##0", "%": "0.0%"}
_FORMATS |= {"EUR/t": "0.00", "index": "0.000"}
_HEADER, _FIRST_ROW = 2, 3
_SINGLE, _FIRST_PERIOD = 2, 4  # columns. The empty one between is the period before the first
_LOAN_YEARS = 12


class _Line(NamedTuple):
    """In a formula, `{key}` is another line in the same period. See `_Reference` for more."""

    key: str
    label: str
    content: str | float
    unit: str = "EURk"
    is_total: bool = False


@dataclass(frozen=True)
class _Part:
    name: str
    lines: list[_Line]
    is_yearly: bool = True


def financial_model(submission: Submission) -> bytes:
    construction = round(submission.number(timing.CONSTRUCTION_YEARS) or 0)
    start = (first_operating_year(submission) or 0) - construction
    years = range(start, start + construction + round(submission.number(timing.LIFETIME) or 0))
    parts = [
        _Part("Assumptions", list(_assumptions(submission, start)), is_yearly=False),
        _Part("Workings", list(_workings(submission))),
        *_STATEMENTS,
    ]
    title = f"Financial model of a plant that starts up in {start + construction} (fictional)"
    # Written twice, so that each formula stores its value.
    draft = load_book(_written(title, parts, years, {}), title)
    recalculate(draft, limits.EFFORT_FOR_A_MODEL)
    return _written(title, parts, years, {sheet.name: sheet for sheet in draft.sheets})


def _assumptions(submission: Submission, start: int) -> Iterator[_Line]:
    def given(key: str, field: Field, unit: str, scale: float = 1) -> _Line:
        return _Line(key, field.label, (submission.number(field) or 0) / scale, unit)

    yield _Line("start", "First year of the model", start, "year")
    yield given("building", timing.CONSTRUCTION_YEARS, "years")
    yield given("lifetime", timing.LIFETIME, "years")
    yield given("inflation", timing.INDEXATION, "%")
    yield given("price_growth", timing.REVENUE_INDEXATION, "%")
    yield given("full_output", output.ANNUAL_OUTPUT, "t/year")
    for ramp in submission.lines(output.RAMP_UP):
        for year, share in ramp.by_year.items():
            yield _Line(f"ramp{year}", f"Ramp-up, operating year {year}", share, "%")
    for n, line in enumerate(submission.lines(costs.CAPEX)):
        yield _Line(f"outlay{n}", line.label, line.number / 1000)
    for n, line in enumerate(submission.lines(income.INCOME)):
        yield _Line(f"price{n}", line.label, line.number, "EUR/t")
    for n, line in enumerate(submission.lines(costs.VARIABLE_OPEX)):
        yield _Line(f"rate{n}", line.label, line.number, "EUR/t")
    yield given("fixed", costs.FIXED_OPEX, "EURk", 1000)
    yield given("award", capital.REQUESTED_GRANT, "EURk", 1000)
    yield given("equity_rate", capital.COST_OF_EQUITY, "%")
    yield given("debt_rate", capital.COST_OF_DEBT, "%")
    yield given("gearing", capital.DEBT_SHARE, "%")
    yield given("tax_rate", capital.TAX_RATE, "%")
    yield _Line("tenor", "Loan tenor", _LOAN_YEARS, "years")
    yield _Line("swing", "Change in each sensitivity", 0.1, "%")
    wacc = "={equity_rate}*(1-{gearing})+{debt_rate}*{gearing}*(1-{tax_rate})"
    yield _Line("wacc", "WACC", wacc, "%", is_total=True)


def _workings(submission: Submission) -> Iterator[_Line]:
    def block(key: str, label: str, lines: list[tuple[str, str]]) -> Iterator[_Line]:
        yield from (_Line(f"{key}{n}", *line) for n, line in enumerate(lines))
        yield _Line(key, label, f"=SUM({{{key}0}}:{{{key}{len(lines) - 1}}})", is_total=True)

    def each(field: Field, formula: str) -> list[tuple[str, str]]:
        lines = enumerate(submission.lines(field))
        return [(line.label, formula.replace("#", str(n))) for n, line in lines]

    share = "1"
    for year in (year for ramp in submission.lines(output.RAMP_UP) for year in ramp.by_year):
        share = f"IF({{age}}={year},{{ramp{year}}},{share})"
    yield _Line("period", "Years since financial close", "={year}-{start}+1", "years")
    yield _Line("age", "Years in operation", "=MAX({period}-{building},0)", "years")
    yield _Line("running", "Operation flag", "=IF({age}>0,1,0)", "flag")
    yield _Line("cost_index", "Cost index", "=(1+{inflation})^{period}", "index")
    yield _Line("price_index", "Price index", "=(1+{price_growth})^{period}", "index")
    yield _Line("units", "Production", "={full_output}*{running}*" + share, "t")
    sales = each(income.INCOME, "={units}*{price#}*{price_index}/1000")
    yield from block("sales", "Total revenues", sales)
    variable = each(costs.VARIABLE_OPEX, "={units}*{rate#}*{cost_index}/1000")
    fixed = ("Fixed operating costs", "={fixed}*{running}*{cost_index}")
    yield from block("spending", "Total operating costs", [*variable, fixed])
    outlays = each(costs.CAPEX, "={outlay#}/{building}*(1-{running})")
    yield from block("invested", "Total CAPEX", outlays)


_PROFIT_AND_LOSS = [
    _Line("revenues", "Revenues", "={sales}"),
    _Line("opex", "Operating costs", "=-{spending}"),
    _Line("ebitda", "EBITDA", "={revenues}+{opex}", is_total=True),
    _Line("depreciation", "Depreciation", "=-SUM({invested.all})/{lifetime}*{running}"),
    _Line("release", "Release of the grant", "={award}/{lifetime}*{running}"),
    _Line("interest", "Interest", "=-{debt.before}*{debt_rate}"),
    _Line("pre_tax", "Profit before tax", "=SUM({ebitda}:{interest})", is_total=True),
    _Line("tax", "Income tax", "=-MAX({pre_tax},0)*{tax_rate}"),
    _Line("profit", "Net profit", "={pre_tax}+{tax}", is_total=True),
]
_CASH_FLOW = [
    _Line("operations", "Cash flow from operations", "={ebitda}+{tax}"),
    _Line("capex", "CAPEX", "=-{invested}"),
    _Line("grant", "Innovation Fund grant", "={award}/{building}*(1-{running})"),
    _Line("drawn", "Debt drawn", "=-({capex}+{grant})*{gearing}"),
    _Line("repaid", "Debt repaid", "=-SUM({drawn.all})/{tenor}*{running}*({age}<={tenor})"),
    _Line("interest_paid", "Interest paid", "={interest}"),
    _Line("free", "Cash flow to equity", "=SUM({operations}:{interest_paid})", is_total=True),
    _Line("paid_in", "Equity paid in", "=MAX(-{free},0)"),
    _Line("dividends", "Dividends", "=-MAX(MIN({free},{profit}),0)"),
    _Line("net_flow", "Net cash flow", "=SUM({free}:{dividends})", is_total=True),
]
_BALANCE_SHEET = [
    _Line("plant", "Fixed assets", "={plant.before}-{capex}+{depreciation}"),
    _Line("cash", "Cash", "={cash.before}+{net_flow}"),
    _Line("assets", "Total assets", "={plant}+{cash}", is_total=True),
    _Line("debt", "Debt", "={debt.before}+{drawn}+{repaid}"),
    _Line("deferred", "Deferred grant", "={deferred.before}+{grant}-{release}"),
    _Line("equity", "Equity", "={equity.before}+{paid_in}+{dividends}+{profit}"),
    _Line("claims", "Total liabilities and equity", "=SUM({debt}:{equity})", is_total=True),
    _Line("balances", "Check: it balances", "=IF(ROUND({assets}-{claims},3)=0,1,0)", "flag"),
]
_SOURCES_AND_USES = [
    _Line("by_grant", "Grant", "=SUM({grant.all})"),
    _Line("by_debt", "Senior loan", "=SUM({drawn.all})"),
    _Line("by_equity", "Shareholders", "=SUMIF({running.all},0,{paid_in.all})"),
    _Line("sources", "Total sources", "=SUM({by_grant}:{by_equity})", is_total=True),
    _Line("on_plant", "Investment", "=SUM({invested.all})"),
    _Line("on_interest", "Interest during construction", "=-SUMIF({running.all},0,{interest.all})"),
    _Line("uses", "Total uses", "={on_plant}+{on_interest}", is_total=True),
]
_SENSITIVITY = [
    _Line(
        "npv",
        "NPV before tax, with the grant",
        "=NPV({wacc},{ebitda.all})+NPV({wacc},{capex.all})+NPV({wacc},{grant.all})",
        is_total=True,
    ),
    _Line("if_prices", "NPV if prices fall", "={npv}-{swing}*NPV({wacc},{revenues.all})"),
    _Line("if_costs", "NPV if running costs rise", "={npv}+{swing}*NPV({wacc},{opex.all})"),
    _Line("if_overrun", "NPV if the works overrun", "={npv}+{swing}*NPV({wacc},{capex.all})"),
]
_STATEMENTS = (
    _Part("Profit and loss", _PROFIT_AND_LOSS),
    _Part("Cash flow", _CASH_FLOW),
    _Part("Balance sheet", _BALANCE_SHEET),
    _Part("Sources and uses", _SOURCES_AND_USES, is_yearly=False),
    _Part("Sensitivity", _SENSITIVITY, is_yearly=False),
)


@dataclass(frozen=True)
class _Reference:
    """A line as seen from a cell: `{key}`, `{key.before}` or `{key.all}`."""

    sheet: str  # with its "!", unless it is the cell's own
    row: int
    column: int | None  # None for a line with one figure
    periods: int

    def __str__(self) -> str:
        if self.column is None:
            return f"{self.sheet}${column_letters(_SINGLE)}${self.row}"
        return f"{self.sheet}{column_letters(self.column)}{self.row}"

    @property
    def before(self) -> str:
        return f"{self.sheet}{column_letters((self.column or 0) - 1)}{self.row}"

    @property
    def all(self) -> str:
        first, last = (column_letters(_FIRST_PERIOD + n) for n in (0, self.periods - 1))
        return f"{self.sheet}${first}${self.row}:${last}${self.row}"


def _references(
    parts: list[_Part], home: _Part, column: int, years: range
) -> dict[str, _Reference]:
    references = {"year": _Reference("", _HEADER + 1, column, len(years))}
    for part in parts:
        name = f"'{part.name}'" if " " in part.name else part.name
        sheet = "" if part is home else f"{name}!"
        for row, line in enumerate(part.lines, _FIRST_ROW + 1):
            in_line = column if part.is_yearly else None
            references[line.key] = _Reference(sheet, row, in_line, len(years))
    return references


def _written(title: str, parts: list[_Part], years: range, stored: Mapping[str, Sheet]) -> bytes:
    book = Book(title)
    for part in parts:
        page = book.page(part.name)
        page.title(part.name, title)
        headers: list[str | int] = ["", "", *years] if part.is_yearly else ["Value"]
        end = _SINGLE + len(headers)
        page.header(_HEADER, ["Year" * part.is_yearly, "Unit", *headers], range(_SINGLE, end))
        for row, line in enumerate(part.lines, _FIRST_ROW):
            page.text(
                row, 0, line.label, looks.PLAIN + looks.BOLD if line.is_total else looks.PLAIN
            )
            page.text(row, 1, line.unit, looks.NOTE)
        for column in range(_FIRST_PERIOD if part.is_yearly else _SINGLE, end):
            references = _references(parts, part, column, years)
            _write_column(page, part, column, references, stored.get(part.name))
        page.widths([36, 8, 1, 1, *(9 for _ in years)] if part.is_yearly else [36, 8, 12])
        page.finish(_FIRST_ROW + len(part.lines), end, frozen=(_FIRST_ROW, 2))
    return book.to_bytes()


def _write_column(
    page: Page, part: _Part, column: int, references: dict[str, _Reference], stored: Sheet | None
) -> None:
    for row, line in enumerate(part.lines, _FIRST_ROW):
        shown = looks.number_format(_FORMATS.get(line.unit, "0"))
        if isinstance(line.content, str):
            value = stored.rows[row + 1][column + 1].value if stored else 0
            assert isinstance(value, int | float), (line.label, value)
            look = looks.PLAIN + shown + looks.BOLD if line.is_total else looks.PLAIN + shown
            page.formula(row, column, line.content.format_map(references), value, look)
        else:
            page.number(row, column, line.content, looks.GIVEN + shown)
