"""Which line of the financial statements a label names, or is one part of."""

import re
from dataclasses import dataclass
from functools import lru_cache

from ifcosts.methods.annex_b.fields import excluded
from ifcosts.methods.summary_sheet import lines
from ifcosts.reading.values.labels import LONGEST_LABEL, nearest, words
from ifcosts.reading.values.units import split_unit
from ifcosts.schema import Field


@dataclass(frozen=True)
class Words:
    """A pattern in a label's plain words: lower case, singular, with no unit or punctuation."""

    pattern: str

    def __call__(self, label: str) -> bool:
        return _occurs(self.pattern, label)


# What the relevant cost is calculated from.
COUNTED = (lines.REVENUES, lines.BENEFITS, lines.OPEX, lines.CAPEX, lines.PERIODIC_COSTS)
INCOMES = (lines.REVENUES, lines.BENEFITS)
# A model may keep an account of these for each asset or loan.
SCHEDULED = (lines.DEPRECIATION, lines.INTEREST, lines.DEBT_DRAWN, lines.DEBT_REPAID)
# No relevant-cost input is named like these.
RESULTS = frozenset(
    line.name
    for line in (
        *(lines.EBITDA, lines.NET_INCOME, lines.PRE_TAX_CASH_FLOW, lines.FREE_CASH_FLOW),
        *(lines.ASSETS, lines.DEBT_DRAWN),
    )
)
# The lines that are made of parts, each with the other lines that its total may take in.
INCLUDES: dict[str, tuple[Field, ...]] = {
    line.name: included
    for line, included in (
        *((line, ()) for line in (lines.VOLUME, lines.BENEFITS, lines.DEPRECIATION, lines.TAX)),
        *((line, ()) for line in (lines.INTEREST, lines.WORKING_CAPITAL, lines.BOOK_EQUITY)),
        *((line, ()) for line in (lines.EQUITY, lines.DEBT_DRAWN, lines.DEBT_REPAID)),
        (lines.REVENUES, (lines.BENEFITS, lines.GRANT, lines.OTHER_SUPPORT, lines.OTHER_INCOME)),
        (lines.OPEX, (lines.PERIODIC_COSTS, lines.DEPRECIATION, lines.CAPEX, lines.TAX)),
        (lines.CAPEX, (lines.PERIODIC_COSTS, lines.WORKING_CAPITAL)),
        (lines.GRANT, (lines.OTHER_SUPPORT,)),
        (lines.ASSETS, (lines.CASH,)),
        (lines.LIABILITIES, (lines.BOOK_EQUITY,)),
        (lines.LIABILITIES_AND_EQUITY, (lines.LIABILITIES, lines.BOOK_EQUITY)),
    )
}

SUMMARY_TITLE = Words(r"^(?:\w+ ){0,4}?(?:(?:financial|model) summary|summary sheet|fmss)")
TELLTALE = Words(r"ebitda|cash ?flow|fcf\w?|net (?:income|profit)|total asset|summary|fmss")
SUMMARY = Words("summary|fmss?")
INPUTS = Words("input|assumption|parameter|relevant cost|year by year")
REFERENCE_PLANT = Words("reference|conventional|counterfactual")
PERIOD = Words("^(?:model )?(?:period|quarter|half|semester|month|timeline|date|year end\\w*)")
REAL = Words("^(?!.*nominal).*(?<![^ ])(?:real(?! estate)|constant)")
# In a sentence, where "real" alone may be said of anything.
REAL_PRICES = re.compile(
    r"(?i)^(?!.*(?:nominal|WACC|IRR|rate)).*(?:\b(?:real|constant|in 20\d\d) (?:20\d\d )?"
    r"(?:prices|terms|money|euros?\b)|\breal 20\d\d|\(real\)|\b(?:not |un)inflated"
    r"|today.s (?:prices|money)|(?:,|\(|\bat) ?20\d\d prices|\b(?:excl\S*|without) inflation)"
)
# In a title or a label: running totals, present values, one party's part, or one unit's.
RESTATED = re.compile(
    r"(?i)\b(?:(?<!non.)cumul(?:ative|ated)|running total|year.to.date|(?<!net )present value"
    r"|(?<!not )(?<!non.)discounted(?! payback| cash ?flow \(?(?:model|analysis|valuation|dcf))"
    r"|(?:our|partner\w*(?: \w)?|jv|proportionate|\w+['\u2019]s) (?:share|stake)\b(?! capital)"
    r"|(?:working|participating) interest|(?:funded|financed) by)"
    r"|(?<!100)(?<!100 )% (?:share|stake|ownership|basis)\b|(?<!solar )\(PV\)$"
    r"|(?:shown|stated|figures|amounts|flows)(?: are)? at (?!100)[\d.,]+ ?%"
    r"|^(?:N?PV|net present value)s? of (?:\w+ ){0,2}(?:cash ?)?flows?\b"
    r"|(?:^|(?:figures|amounts|values|flows?),? )per (?:\w+ )?(?:unit|ton|[kmg]w|month|line|site)"
)
SUB_ANNUAL = Words("^(?:average )?(?:monthly|quarterly|weekly|daily)(?! model)")
ALL_FIGURES = Words("figure|amount|all value")
DISCOUNTING = Words("discount(?:ing)? factor")
GROSS = Words("gross")
ANY_COST = Words("^(?:total )?(?:project )?(?:cost|expense)$")
NAMES_ITS_SIDE = Words("cost|opex|expense|revenue|income|sale|grant")
TOTAL = Words("(?:sub)?total|sum")
EXCERPT = Words("^(?:of which|o w|thereof|including|incl)")
COST = Words("cost|opex|capex|expense|expenditure")
CHARGE = Words("charge|fee|levy")
# Paid to someone other than the owners, and so a cost, though it follows from a result.
PROFIT_SHARE = Words("profit shar(?:e|ing)(?!.*(?:investor|partner|sponsor|holder|equity))")
INCOME = Words("revenue|income|turnover")
COST_GROUP = Words("(?:fixed|variable)(?: .*)? (?:cost|opex|expense)")
COST_OF_SALES = Words("cost of (?:good|sale)|cog")
CLOSURE = Words("^(?!.*lifecycle).*(?:decommissioning|dismantling)")
CONTINGENCY = Words(
    r"^(?!.*(?:opex|operating|o and m|excl|before|without)).*(?:contingency|unforeseen)"
)
JOINED = Words(r"(?<= )(?:incl\w*|with|and|plus)")
INCLUDING = Words("incl\\w*|net of")
NO_CONTINGENCY = Words(r"(?:excl\w*|before|without).* contingency")
DEDUCTION = Words("^less(?!.*(?:cost|opex|expense|capex))|rebate|discount")
COST_DEDUCTION = Words(f"{DEDUCTION.pattern}|avoided|(?:saving|credit|refund)(?:$| from| on)")
PROFIT = Words("ebit|ebt|pbt|operating (?:profit|result|income)|(?:profit|result) before tax\\w*")
CHANGE = Words("change|movement|increase|decrease")
OPENING = Words("opening|beginning|bop|brought forward|b f")
# Sheets that are named for what they do, and so not for a plant.
GENERAL = Words(
    r"model|calc\w*|output|result|dashboard|overview|report|return|valuation|dcf|annual|total"
    r"|financial|consolidated|copy|sheet\d*"
)
_PLANT = re.compile(r"\b(?:line|site|plant|phase|unit|train|stage|module) (?:\d+|[a-z]|ii+)\b")
WHAT_IF = Words("sensitivity|scenario|what if|stress|(?:best|worst|low|high|upside|downside) case")
_TOPIC = Words(r"operati\w+|tax\w*|debt|equity|case|analysis|project|key|actual|budget|forecast")
WORKINGS = Words("chart|graph|working(?! capital)|sensitivity|sizing|levelised|lcoe|check|memo")
OUTPUT = Words(
    "^(?!.*(?:feedstock|fuel|raw|input|consum|purchase|bought|allowance|eua|emission|avoided)).*"
    "(?:volume|quantity|production|produced|output|generation|generated|sold|sale|discharged?)"
)
_WITHOUT = Words(r"excl\w*|before|without")
OMITTED = re.compile(r"(?i)\b(?:excl\w*|ex|before|without)[. -]+([^()]+)")
# Beside the other lines of the statements, and the inputs that Annex B excludes.
_NEVER_COUNTED = Words(
    "interest|financing|idc|dsra|debt service|(?:up ?front|commitment|arrangement|agency|bank) fee"
    "|(?:debt|loan|credit) .*(?:fee|cost)|financ(?:e|ial) (?:cost|charge|expense|income)"
    "|not (?:included in relevant|eligible)|ineligible|(?:ground|site) (?:lease|rent)"
    "|cost of (?:equity|debt|capital)|capital (?:recovery|charge)|annuity|tax credit"
    "|provision(?! of)|unwinding|accretion|non cash|work capitali[sz]ed|project specific"
    "|^net (?:capex|capital expenditure)|(?:gain|loss) on|(?:fx|exchange) (?:gain|loss)"
    "|(?:maintenance|cash|decommissioning) reserve|reserve account|mmra"
    "|(?:sale|disposal) of (?:\\w+ )?(?:asset|equipment)|asset (?:sale|disposal)"
    "|(?:incl\\w*|net of|after) (?:\\w+ )*(?:grant|subsidy|depreciation|d and a|income tax)"
)
STATEMENTS = {
    "balance": Words("balance sheet|financial position|^bs$|^asset$|^(?:equity and )?liability"),
    "profit": Words("profit and loss|p and l|pnl|income statement|profit or loss|^is$"),
    "cash": Words("cash ?flow|^cfs?$|^financing|^funding|^source|^use"),
}

# Mostly a driver and no amount, though "Water rates" and "Grid capacity" are costs.
_RATE_WORDS = Words(
    "^(?!.*(?:at (?:\\w+ )?price|price (?:support|premium)|support (?:related|per)|unit support)).*"
    "(?<![^ ])(?:(?<!business )rate|price|per|growth|index|indexation|inflation|escalat\\w+"
    "|factor|percentage|day|ramp ?up|capacity(?! (?:market|payment|revenue|charge|fee))"
    "|^year|target|maximum|minimum|average|bop)"
)
_RESULT = Words(
    "cumulative|cumulated|accumulated|cum|discounted|npv|pv of|present value|irr|dscr|llcr|payback"
    "|margin|ratio|multiple|check|flag|counter|opening|beginning|brought|closing$|ending|eop"
    "|balance(?! of (?:plant|system))|carried|receivable$|payable$|reference|conventional|relevant"
    "|levelised|wacc|gearing|ebit|ebi[td]+a|ebt|pbt|nopat|profit|result|earning|taxable|shield"
    "|(?:after|before|pre|post) (?:taxe?|taxation|credit|financing|interest|debt)|debt service"
    "|cfad|fcfe|cash ?flow|cf[oif]|net cf|net cash|in cash|cash (?:from|available)|annuali[sz]ed"
    "|total (?:funding|financing)|^(?:total|net) debt$|descontad[oa]|diskontiert\\w*|actualisee?"
    "|(?:construction|operation|operating) period$|net of cost|(?<!other )operating income"
)
_FREE_CASH_FLOW = Words(
    "^(?!.*(?:cum|discounted|npv|pv|equity|(?<!un)levered|margin)).*(?:free cash ?flow|fcff?)"
)
_SPELT_EBITDA = re.compile(r"(?i)(?:profit|earnings|income|result)\b(?!.*margin).*\(EBITDA\)")
_PROJECT_COST = Words("^(?:total )?project cost$")
_BEFORE_TAX = Words(r"(?:before|pre)(?: \w+ and)? ?tax(?:es?|ation)?")
_DEBT = "(?:debt|loan|facility|borrowing|bond)"
_ASSETS_BOUGHT = (
    "(?:purchase of|acquisition of|investment in|addition to) "
    "(?:plant|property|pp and e|ppe|equipment|(?:fixed|non current|tangible|intangible) asset)"
)
_AID = "(?:grant|subsidy|aid)"
_DISPOSAL = r"on (?:asset )?disposal"
_CARBON = "(?:carbon|co2|ets|eua|allowance)"
# The first that fits holds, so the narrow ones come before the broad. None is no line at all.
_PARTS: tuple[tuple[Field | None, Words], ...] = tuple(
    (field, Words(pattern))
    for field, pattern in (
        (lines.WORKING_CAPITAL, "(?:change|movement) in .*(?:receivable|payable|inventory|stock)"),
        (lines.WORKING_CAPITAL, "working capital(?! (?:facility|loan))"),
        (lines.OTHER_INCOME, f"{_AID}.* (?:released?|amorti[sz]\\w+)"),
        (lines.OTHER_INCOME, f"(?:release|amorti[sz]ation) of.* {_AID}"),
        (lines.OTHER_INCOME, f"gain.* {_DISPOSAL}|(?:fair value|unreali[sz]ed|revaluation).* gain"),
        (lines.OTHER_INCOME, "deferred (?:income|grant)(?! tax)"),
        (lines.DEBT_REPAID, f"{_DEBT}.* (?:repaid|repay|redemption|amorti[sz]ation|instal+ment)"),
        (lines.DEBT_REPAID, "repayment|prepayment|principal|cash sweep"),
        (lines.EQUITY, "shareholder loan|sponsor equity|(?:funding|source) equity"),
        (lines.EQUITY, "equity.* (?:injection|contribution|draw\\w*|issu\\w+|subscription)"),
        (lines.DEBT_DRAWN, f"{_DEBT}.* (?:draw\\w*|disburse\\w+|proceed|contribution|issu\\w+)"),
        (lines.DEBT_DRAWN, f"{_DEBT}.* (?:received|raised|utili[sz]ation|inflow|advanced?|taken)"),
        (lines.DEBT_DRAWN, f"(?:draw\\w*|proceed|funding|new).* {_DEBT}|draw ?down"),
        (lines.INTEREST_INCOME, "interest (?:earned|income|received|on (?:cash|deposit|reserve))"),
        (lines.INTEREST, "interest|idc"),
        (None, f"(?:{_DEBT}|financing|credit|up ?front|commitment|arrangement).* (?:fee|cost)"),
        (None, "(?:terminal|residual|salvage) value|dsra"),
        (None, "tax (?:benefit|credit|loss|saving)|^(?:annual |total )?[ip]tc"),
        (None, "disallow\\w+|non (?:assessable|deductible)"),
        (lines.DEPRECIATION, "depr[ei]ciation|^amorti[sz]ation|impairment|abschreibung\\w*"),
        (lines.DEPRECIATION, f"loss {_DISPOSAL}"),
        (
            lines.TAX,
            "(?:income|corporate|corporation|profit|cash) tax(?:e)?|taxe? (?:paid|expense)",
        ),
        (lines.GRANT, "innovation fund|(?:if|eu) (?:grant|support|funding)"),
        (
            lines.OTHER_SUPPORT,
            "(?:national|regional|state|other) grant|(?:capital|investment) (?:aid|subsidy)",
        ),
        (lines.GRANT, "grant"),
        (lines.DIVIDENDS, "dividend"),
        (lines.PERIODIC_COSTS, "decommissioning|dismantling|lifecycle|overhaul|replacement"),
        (lines.PERIODIC_COSTS, "(?:maintenance|sustaining) (?:capex|capital)|repex|augmentation"),
        (lines.CAPEX, "capex|capital expenditure|construction|development cost|epc|contingency"),
        (lines.CAPEX, "^balance of (?:plant|system)$|unforeseen"),
        (lines.CAPEX, f"site infrastructure|^intangible|devex|^development$|{_ASSETS_BOUGHT}"),
        (lines.OPEX, f"{_CARBON}.* (?:cost|purchased?)"),
        (lines.BENEFITS, f"{_CARBON}.* (?:revenue|sale|sold|income)|^carbon credit"),
        (lines.BENEFITS, "(?:revenue|sale|income).* (?:carbon|ets|eua|allowance)"),
        (lines.OPEX, "(?:employee|staff|personnel|salary|wage|social|fringe).* benefit"),
        (lines.BENEFITS, "benefit|feed in|subsidy|(?:market|price).* support"),
        (lines.BENEFITS, "support related to price|^public support$|operating (?:aid|support)"),
        (lines.BENEFITS, "c?cfd|contract for difference|preferential tariff|unit support"),
        (lines.BENEFITS, "saving|avoided .*cost"),
        (lines.OPEX, "cost|opex|expense|cog|insurance|marketing"),
        (lines.REVENUES, "revenue|turnover"),
        (lines.VOLUME, "volume|quantity|generated|generation|produced|discharged"),
        (lines.REVENUES, "sale|premium"),
        (lines.OPEX, "o and m|maintenance|feedstock|fuel|raw material|consumable|utility|charging"),
        (lines.OPEX, "labou?r|staff|personnel|salary|wage|overhead|s?g and a|rent|lease|transport"),
        (lines.OPEX, "^(?:electricity|energy|power|natural gas|water)$|property taxe?|royalty"),
    )
)
# Further names of whole lines, beside the aliases that each line declares.
_ALSO = {
    lines.VOLUME.name: "Net generation; Net production; Energy production; Energy generation",
    lines.REVENUES.name: "Sales revenue; Net sales; Operating receipts; Cash receipts; "
    "Umsatzerlöse; Erlöse; Chiffre d'affaires; Ingresos; Ricavi",
    lines.OPEX.name: "Costs; Expenses; Operating payments; Operating costs paid; "
    "Betriebskosten; Charges d'exploitation; Costes operativos; Costi operativi",
    lines.CAPEX.name: "Initial investment; Investment amount; Capital outlay; Capital spend; "
    "Build cost; Installed cost; Upfront investment; Investitionen; Investissements; "
    "Inversión; Inversión inicial; Investimenti",
    lines.EBITDA.name: "EBIDTA",
    lines.TAX.name: "Tax payable; Taxes payable",
    lines.WORKING_CAPITAL.name: "ΔNWC",
}
_FILLERS = frozenset(
    words("total less plus minus add annual project nominal loss and of from for in on at all")
)
_TAG = re.compile(r"[(\[]\s*(?![kmt])[A-Za-z]\s*(?:=[A-Z\s+*/-]+)?[)\]]")  # (H), (G=E+F)
_RATE = re.compile(r"(?i)%|per (?!year|annum)")
_PRICE_UNIT = re.compile(r"(?:[$€£]|[A-Z]{3}) ?/ ?\w+")
_REMARK = re.compile(
    r"(?i)incl|excl|real|nominal|current|constant|net\b|gross|all\b|p50|inflat|index|escalat"
)
_NAMES = {name: field for field in lines.LINES for name in (field.label, *field.aliases)} | {
    name: field for field in lines.LINES for name in _ALSO.get(field.name, field.label).split("; ")
}


@dataclass(frozen=True)
class Meaning:
    field: Field | None = None
    is_whole: bool = False  # the label names the line itself, and not one part of it
    is_derived: bool = False  # a ratio, a balance or a result that is no line and no part of one
    may_be_amount: bool = False  # though a word in it speaks of a rate


@lru_cache(maxsize=8192)
def meaning_of(label: str) -> Meaning:
    if len(label) > LONGEST_LABEL:
        return Meaning()
    name, unit = split_unit(untagged(label))
    if _RATE.match(unit) or _RATE.match(split_unit(name)[1]) or _PRICE_UNIT.fullmatch(name):
        return Meaning(is_derived=True)
    if _PROJECT_COST(name):  # the one name in which "project" is no filler
        return Meaning(lines.CAPEX, is_whole=True)
    if field := _by_core().get(_core(name)) or _named_with_a_remark(name):
        return Meaning(field, is_whole=True)
    if _FREE_CASH_FLOW(name):
        return Meaning(lines.PRE_TAX_CASH_FLOW if _BEFORE_TAX(name) else lines.FREE_CASH_FLOW, True)
    if not (_PARTS[0][1](name) or PROFIT_SHARE(name)) and (_RESULT(name) or _RATE_WORDS(name)):
        return Meaning(is_derived=True, may_be_amount=not _RESULT(name))
    found = [field for field, part in _PARTS if part(name)]
    return Meaning(found[0], is_derived=not found[0]) if found else Meaning()


def never_counts(label: str, line: Field | None) -> bool:
    """In whatever total of that line. Training and the like are struck only from CAPEX."""
    struck = (
        field
        for field in excluded.EXCLUDED
        if line is lines.CAPEX or not (field.lines and field.lines.only_from)
    )
    is_other_line = meaning_of(label).field not in (None, lines.VOLUME, *COUNTED)
    is_named = is_other_line or _NEVER_COUNTED(label) or excluded.is_named_as(label, *struck)
    return is_named and not _WITHOUT(label)


@lru_cache(maxsize=8192)
def plant_of(label: str) -> str:
    """As "line 2" or "site b", where a project has several."""
    return found[0] if (found := _PLANT.search(label.lower())) else ""


def may_name_plant(heading: str) -> bool:
    """As "North" may, since it tells of nothing that a model does."""
    topics = GENERAL, WHAT_IF, WORKINGS, SUMMARY, INPUTS, REAL, _TOPIC, *STATEMENTS.values()
    is_known = meaning_of(heading) != Meaning() or any(topic(heading) for topic in topics)
    return bool(heading) and not is_known


@lru_cache(maxsize=8192)
def untagged(label: str) -> str:
    return _TAG.sub("", label).strip() or label


@lru_cache(maxsize=8192)
def is_bare(label: str, *names: str) -> bool:
    """Whether the label is one of these names and no more, "Total" aside."""
    return _core(split_unit(label)[0]) in map(_core, names)


@lru_cache(maxsize=8192)
def statement_of(heading: str) -> str:
    """ "profit", "cash" or "balance", where the heading opens one of the three statements."""
    found = [name for name, says in STATEMENTS.items() if says(heading)]
    return found[0] if len(found) == 1 else ""


def suggestion(label: str) -> str | None:
    return nearest(label, _NAMES, 0.88)


@lru_cache(maxsize=65_536)
def _occurs(pattern: str, label: str) -> bool:
    plain = " ".join(words(split_unit(label[:LONGEST_LABEL])[0]))
    return bool(re.search(rf"\b(?:{pattern})\b", plain))


def _core(label: str) -> str:
    return " ".join(sorted(set(words(label)) - _FILLERS))


@lru_cache(maxsize=1)
def _by_core() -> dict[str, Field]:
    return {_core(name): field for name, field in _NAMES.items()}


def _named_with_a_remark(name: str) -> Field | None:
    """As in "Capital expenditure (CAPEX)", or "Revenues (excl. benefits)"."""
    found = re.fullmatch(r"(?i)(.+?)\s*(?:[(\[,]\s*| (?=incl|excl))(.+?)[)\]]?", name)
    field = _by_core().get(_core(found[1])) if found else None
    if not found or not field:
        return lines.EBITDA if _SPELT_EBITDA.search(name) else None
    is_single = field in (lines.EBITDA, lines.NET_INCOME, *lines.BALANCES)
    is_repeated = _by_core().get(_core(found[2])) is field
    return field if is_single or is_repeated or _REMARK.match(found[2]) else None
