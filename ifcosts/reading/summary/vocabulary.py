"""Which line of the summary a label names, or is one part of."""

import re
from dataclasses import dataclass
from functools import lru_cache

from ifcosts.methods.summary_sheet import FIELDS, lines
from ifcosts.reading.answers import Pairs
from ifcosts.reading.values.labels import LONGEST_LABEL, key, nearest, words
from ifcosts.reading.values.units import split_unit
from ifcosts.schema import Field

_FILLERS = frozenset(
    words("total less plus minus add annual project nominal loss and of from for in on at")
)


def _pattern(text: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{text})\b")


# The patterns are matched against a label's plain words: lower case, singular, no punctuation.
_DERIVED = _pattern(
    "cumulative|cumulated|accumulated|cum|discounted|discount|npv|pv|irr|dscr|llcr|payback|margin"
    "|ratio|rate|price|per|growth|index|indexation|inflation|factor|percentage|check|flag|opening"
    "|beginning|brought|reference|conventional|ebit|ebt|pbt|profit|result|earning|taxable|cfad"
    "|cash flow|cashflow|debt service|operating income|net cash|in cash|relevant|levelised|wacc"
    "|gearing|ramp ?up|capacity(?! (?:market|payment))|total funding|total financing"
)
_NO_PRICE = _pattern(r"at (?:\w+ )?price|support|price premium")  # amounts that only mention one
_FREE_CASH_FLOW = _pattern("free cash ?flow|fcff?")
_OTHER_CASH_FLOW = _pattern("cumulative|cumulated|cum|discounted|npv|pv|equity|levered|margin")
_BEFORE_TAX = _pattern(r"(?:before|pre)(?: \w+ and)? ?tax(?:es?|ation)?")
_DEBT = r"(?:debt|loan|facility|borrowing|bond)"
# The first that fits holds, so the narrow ones come before the broad.
_PARTS = tuple(
    (field, _pattern(text))
    for field, text in (
        (lines.WORKING_CAPITAL, "(?:change|movement) in (?:receivable|payable|inventory|stock)"),
        (lines.OTHER_INCOME, "grant.* (?:released?|amorti[sz]ation)|amorti[sz]ation of.* grant"),
        (lines.DEBT_REPAID, f"{_DEBT}.* (?:repaid|repayment)|repayment.* {_DEBT}"),
        (lines.EQUITY, "shareholder loan|sponsor equity|equity (?:injection|contribution)"),
        (lines.DEBT_DRAWN, f"{_DEBT}.* (?:drawn|drawdown)|(?:drawdown|proceed).* {_DEBT}"),
        (lines.INTEREST, f"interest on|{_DEBT} interest|interest during construction"),
        (lines.DEPRECIATION, "depreciation|^amorti[sz]ation"),
        (lines.GRANT, "innovation fund|if grant"),
        (lines.OTHER_SUPPORT, "(?:national|regional|state|other) grant|investment aid"),
        (lines.PERIODIC_COSTS, "decommissioning|dismantling|lifecycle|overhaul|replacement"),
        (lines.PERIODIC_COSTS, "(?:maintenance|sustaining) capex|repex|augmentation"),
        (lines.CAPEX, "capex|capital expenditure|construction|development cost|epc|contingency"),
        (lines.CAPEX, "site infrastructure|^intangible|purchase of (?:property|ppe|fixed asset)"),
        (lines.OPEX, "(?:carbon|co2|ets|eua|allowance).* (?:cost|purchased?)"),
        (lines.BENEFITS, "(?:carbon|co2|ets|eua|allowance).* (?:revenue|sale|sold|income)"),
        (lines.BENEFITS, "(?:revenue|sale|income).* (?:carbon|ets|eua|allowance)|^carbon credit"),
        (lines.BENEFITS, "benefit(?<!employee benefit)|feed in|subsidy|(?:market|price).* support"),
        (lines.BENEFITS, "support related to price|^public support$|operating (?:aid|support)"),
        (lines.BENEFITS, "c?cfd|contract for difference|preferential tariff|unit support"),
        (lines.VOLUME, "volume|quantity|generated|produced|discharged"),
        (lines.OPEX, "cost|opex|expense|cog|insurance"),
        (lines.REVENUES, "revenue|sale|turnover|premium"),
        (lines.OPEX, "o and m|maintenance|feedstock|fuel|raw material|consumable|utility|charging"),
        (lines.OPEX, "labou?r|staff|personnel|salary|wage|overhead|sg and a|rent|lease|transport"),
        (lines.OPEX, "^(?:electricity|energy|power|natural gas|water)$"),
    )
)
_PRODUCED = _pattern(
    "volume|quantity|production|produced|output|generation|generated|sold|sale|discharged?"
)
_NOT_PRODUCED = _pattern(
    "feedstock|fuel|raw|input|consumed|consumption|purchased?|bought|allowance|eua|emission|avoided"
)
_STATEMENTS = {
    "balance": _pattern("balance sheet|financial position|^asset$|^(?:equity and )?liability"),
    "profit": _pattern("profit and loss|p and l|income statement|profit or loss"),
    "cash": _pattern("cash ?flow|^financing|^funding|^source|^use"),
}


@dataclass(frozen=True)
class Meaning:
    field: Field | None = None
    is_whole: bool = False  # the label names the line itself, and not one part of it
    is_derived: bool = False  # a ratio, a price or a result that is no line and no part of one


def _core(label: str) -> str:
    return " ".join(sorted(set(words(label)) - _FILLERS))


_NAMES = {_core(name): field for field in lines.LINES for name in (field.label, *field.aliases)}


@lru_cache(maxsize=8192)
def meaning_of(label: str, mapped: Pairs = ()) -> Meaning:
    if len(label) > LONGEST_LABEL:
        return Meaning()
    name, unit = split_unit(label)
    for field_name, text in mapped:
        if field_name in FIELDS and key(text) in (key(label), key(name)):
            return Meaning(FIELDS[field_name], is_whole=True)
    if re.match(r"(?i)%|per (?!year|annum)", unit):
        return Meaning(is_derived=True)
    plain = " ".join(words(name))
    if field := _NAMES.get(_core(name)) or _named_twice(name):
        return Meaning(field, is_whole=True)
    if _FREE_CASH_FLOW.search(plain) and not _OTHER_CASH_FLOW.search(plain):
        is_pre_tax = _BEFORE_TAX.search(plain)
        return Meaning(lines.PRE_TAX_CASH_FLOW if is_pre_tax else lines.FREE_CASH_FLOW, True)
    if _DERIVED.search(plain) and not _NO_PRICE.search(plain):
        return Meaning(is_derived=True)
    return Meaning(next((field for field, part in _PARTS if part.search(plain)), None))


def _named_twice(name: str) -> Field | None:
    """As in "Capital expenditure (CAPEX)", or "Revenues (excl. benefits)"."""
    found = re.fullmatch(r"(.+?)\s*[(\[,]\s*(.+?)[)\]]?", name)
    field = _NAMES.get(_core(found[1])) if found else None
    if not found or not field:
        return None
    remark = re.match(r"(?i)incl|excl|real|nominal|current|constant|net\b|gross", found[2])
    is_single = field in (lines.EBITDA, lines.NET_INCOME, *lines.BALANCES)
    return field if remark or is_single or _NAMES.get(_core(found[2])) is field else None


def is_bare(label: str, *names: str) -> bool:
    """Whether the label is one of these names and no more, "Total" aside."""
    return _core(split_unit(label)[0]) in map(_core, names)


def speaks_of_output(label: str) -> bool:
    plain = " ".join(words(label))
    return bool(_PRODUCED.search(plain)) and not _NOT_PRODUCED.search(plain)


def speaks_of_cost(label: str) -> bool:
    return bool({"cost", "opex", "capex", "expense", "expenditure"} & set(words(label)))


def speaks_of_income(label: str) -> bool:
    return bool({"revenue", "income", "turnover"} & set(words(label))) and not speaks_of_cost(label)


def statement_of(heading: str) -> str:
    """ "profit", "cash" or "balance", where the heading opens one of the three statements."""
    plain = " ".join(words(split_unit(heading)[0]))
    found = [name for name, pattern in _STATEMENTS.items() if pattern.search(plain)]
    return found[0] if len(found) == 1 else ""


def suggestion(label: str) -> str | None:
    names = [name for field in lines.LINES for name in (field.label, *field.aliases)]
    return nearest(label, names, 0.88)
