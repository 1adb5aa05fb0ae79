"""Words in and around a counted line that make its figure another than the input asks for."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache, partial

from ifcosts.reading.grid import Sheet
from ifcosts.reading.meaning.match import As, measure_of
from ifcosts.reading.meaning.parts import RIVAL
from ifcosts.reading.meaning.remarks import COUNTED_ELSEWHERE, NOT_COUNTED, remarks_on
from ifcosts.reading.settling.converting.entries import Figure
from ifcosts.reading.settling.ledger import Change, Context, Ledger, ask
from ifcosts.reading.values.labels import LONGEST_LABEL, words
from ifcosts.reading.wording import listing, short
from ifcosts.schema import Yearly

_COSTS = ("capex", "fixed_opex", "variable_opex", "opex")
_EARNINGS = ("income", "other_benefits", "market_support")
_OUTPUT = ("capacity", "annual_output", "energy_capacity")
_FUELS = frozenset(words("fuel gas biomass wood coal oil"))
_UNITS = "[km]w[pe]?|turbine|line|site|module|train|well|stack|machine|vessel|ship|truck|container"
_MONTHLY = (
    r"(?:month|week|quarter|dai|hour)ly|(?:per|a|each) (?:month|week|day|quarter|hour)|pcm"
    r"|monatlich\w*|mensu[ae]l\w*"
)
_REAL = r"real(?! (?:estate|time))|constant (?:\w+ )?(?:prices|money|euros?)|before inflation"
_FLAT = r"(?!.*\b(?:flat|not|non|no|only|fixed|constant|except|without)\b)"


@dataclass(frozen=True)
class _Seen:
    """A counted line, as the caveats ask about it."""

    figure: Figure
    ledger: Ledger
    context: Context

    def is_(self, *names: str) -> bool:
        """The project's or the reference plant's."""
        return self.figure.field.name.removeprefix(RIVAL) in names

    @property
    def is_amount(self) -> bool:
        return self.is_(*_COSTS, *_EARNINGS, "premium")

    @property
    def is_line(self) -> bool:
        return self.is_amount and self.figure.kind is not As.OWN

    @property
    def has_siblings(self) -> bool:
        return self.is_amount and len(self.ledger.by_field[self.figure.field.name]) > 1

    @property
    def is_whole_plant(self) -> bool:
        """As it was typed, and not for each unit of output."""
        entry = self.figure.entry
        is_size = (self.is_amount or self.is_(*_OUTPUT)) and "/{output}" not in entry.unit.symbol
        return is_size and not (entry.derivation or self.figure.tokens[0].content.formula)

    @property
    def is_every_year(self) -> bool:
        is_flow = self.is_amount and self.figure.field.yearly is Yearly.ALLOWED
        return is_flow and not self.figure.entry.is_row

    @property
    def is_a_year(self) -> bool:
        """An amount for a year, which was not made from one for a month or the like."""
        figure, stated = self.figure, self.figure.fit and self.figure.fit.stated
        is_converted = stated and any(term.factor != 1 for term in stated.measure.per)
        is_made = is_converted or figure.entry.derivation or figure.tokens[0].content.formula
        return "/year" in figure.entry.unit.symbol and not is_made

    @property
    def is_plain_sum(self) -> bool:
        """Counted for each year, though its unit does not say so."""
        return self.is_a_year and not (self.figure.fit and self.figure.fit.is_exact)

    @property
    def is_fuel(self) -> bool:
        is_named = not _FUELS.isdisjoint(words(self.figure.match.line.label))
        return is_named and not self.figure.entry.derivation

    @property
    def is_indexed(self) -> bool:
        return bool(self.ledger.number("indexation"))

    @property
    def has_flat_revenues(self) -> bool:
        could_grow = "revenue_indexation" in self.context.known.form.fields
        is_given = "revenue_indexation" in self.ledger.by_field
        return could_grow and not is_given and self.ledger.single("income") is not None


@dataclass(frozen=True, eq=False)
class _Caveat:
    doubt: str  # completes "… suggests that"
    applies: Callable[[_Seen], object]
    where: str  # any of: label, remarks, headings, notes
    says: str

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        return re.compile(rf"(?i)(?<!\w)(?:{self.says})(?!\w)")


_CAVEATS = (
    _Caveat(
        "it does not count",
        lambda it: it.is_line,
        "label headings",
        rf"(?:^|(?<=[(,:] )|(?<=\()|(?<= [-–] ))(?:{NOT_COUNTED}|{COUNTED_ELSEWHERE})",
    ),
    _Caveat(
        "it does not count",
        lambda it: it.is_line,
        "remarks",
        rf"^(?:{NOT_COUNTED}|{COUNTED_ELSEWHERE}"
        r"|(?:paid|borne) by(?! us| the project))",
    ),
    _Caveat(
        "it is not the project's",
        lambda it: it.is_line and not it.figure.match.if_own,
        "headings",
        r"^(?:existing (?:plant|site|works)|actuals?|alternative|competitor"
        r"|(?:phase|stage) (?:2|ii))",
    ),
    _Caveat(
        "it is financing or tax",
        lambda it: it.is_line and not it.figure.match.by_user,
        "label",
        r"depreciation|amorti[sz]ation|impairment|interest|dividends?|financing|working capital"
        r"|idc|dsra|debt service|arrangement fees?|(?:income|corporat(?:e|ion)) tax(?:es)?",
    ),
    _Caveat(
        "it is support for this project",
        lambda it: it.is_line and not (it.is_("market_support") or it.figure.match.by_user),
        "label",
        r"grants?|state aid",
    ),
    _Caveat(
        "it is to be taken off",
        lambda it: it.is_line or (it.is_("premium") and it.figure.size > 0),
        "label",
        r"^(?:less|minus|deduct)|rebates?|discounts?|refunds?",
    ),
    _Caveat(
        "it is no cost",
        lambda it: it.is_line and it.is_(*_COSTS),
        "label",
        r"savings?$|credits?$|trade-in"
        r"|(?:sales|sold|revenues?|income)$(?<!of sales)(?<!goods sold)",
    ),
    _Caveat(
        "it is a cost",
        lambda it: it.is_line and it.is_("income"),
        "label",
        r"commissions?|(?:optimi[sz]er|aggregator|broker|trading|agency|management) fees?|costs?$",
    ),
    _Caveat(
        "it is worked out from other figures",
        lambda it: it.is_amount,
        "label",
        r"cumul\w+|discounted|^(?:average|mean)$",
    ),
    _Caveat(
        "it restates the other lines, or is an alternative to them",
        lambda it: it.has_siblings,
        "label",
        r"(?:low|base|high|best|worst) (?:case|scenario)|p[159]0|(?:option|supplier|offer) [a-c]"
        r"|\((?:summer|winter)\)|^net (?:amount|sales|revenues?|turnover)$",
    ),
    _Caveat(
        "it is for one of several units",
        lambda it: it.is_whole_plant,
        "label remarks headings",
        rf"(?:per|for (?:one|each)) (?:{_UNITS})|^each$",
    ),
    _Caveat(
        "it is for one of several units",
        lambda it: it.is_whole_plant,
        "notes",
        rf"(?:figures|amounts|costs|values) (?:are )?(?:per|for (?:one|each)) (?:{_UNITS})",
    ),
    _Caveat(
        "it has a size of its own, and not the plant's",
        lambda it: it.is_amount and it.figure.entry.derivation,
        "label",
        r"\d[\d.,]* ?[km]w[hpe]?",
    ),
    _Caveat("it is not for a year", lambda it: it.is_a_year, "label", _MONTHLY),
    _Caveat("it is not for a year", lambda it: it.is_a_year, "remarks", rf"^(?:{_MONTHLY})$"),
    _Caveat(
        "it is not for each year",
        lambda it: it.is_plain_sum,
        "label remarks",
        rf"{_MONTHLY}|one[ -](?:off|time)|^once$|lifetime$|whole project|every(?! year)"
        r"|(?:over|for|across) (?:\d+|ten|the) (?:years|life\w*)",
    ),
    _Caveat(
        "it is not for every year of operation",
        lambda it: it.is_every_year,
        "label remarks headings",
        r"during construction|pre-operating|start-up costs?|first (?:\d+|two|three|five) years"
        r"|years? \d\d? ?(?:-|–|to) ?\d\d?(?= ?\)| only)"
        r"|(?:from|until) (?:year (?!1\b)\d+|20\d\d-)\S*",
    ),
    _Caveat(
        "it is spent during operation",
        lambda it: it.is_line and it.is_("capex"),
        "label remarks",
        r"(?:repowering|replacement|overhaul) in (?:year \d+|20\d\d)|sustaining",
    ),
    _Caveat(
        "it is not to be indexed",
        lambda it: it.is_every_year and it.is_line and it.is_(*_COSTS) and it.is_indexed,
        "label remarks",
        r"(?:not |non-|un)(?:indexed|escalated|inflated)",
    ),
    _Caveat(
        "it leaves out inflation, which a row by year must include",
        lambda it: it.figure.entry.is_row and it.is_(*_COSTS) and it.is_indexed,
        "label remarks headings notes",
        rf"^(?!.*nominal).*?\b(?:{_REAL})",
    ),
    _Caveat(
        "the revenues grow too. If so, add a row “Revenue indexation”",
        lambda it: it.is_("indexation") and it.has_flat_revenues,
        "label remarks",
        rf"^{_FLAT}.*?\b(?:revenues?|sales|income|tariffs?)",
    ),
    _Caveat(
        "it is that of the revenues. If so, label it “Revenue indexation”",
        lambda it: it.is_("indexation") and it.has_flat_revenues and it.figure.match.line.gap == 0,
        "headings",
        r"^(?:revenues?|sales|income)$",
    ),
    _Caveat(
        "it grows. If so, add a row “Revenue indexation”",
        lambda it: it.is_("income") and it.is_every_year and it.has_flat_revenues,
        "label remarks",
        rf"^{_FLAT}.*?\b(?:indexed|escalat\w+|inflated)",
    ),
    _Caveat(
        "they are bought, not sold",
        lambda it: it.is_("carbon_allowances"),
        "label remarks",
        r"^(?!.*\b(?:not?|avoided|fewer|less)\b).*?\b(?:purchased|bought|to buy|surrendered)",
    ),
    _Caveat(
        "it is a cost of carbon, which Annex B leaves out for the reference plant",
        lambda it: it.figure.field.name == "reference_opex",
        "label",
        r"ets|euas?|(?:carbon|co2|emission) (?:allowances?|tax|costs?)",
    ),
    _Caveat(
        "it is what the project costs more, and not all that it costs",
        lambda it: it.is_amount and "reference_capex" in it.ledger.by_field,
        "label headings",
        r"incremental",
    ),
    _Caveat(
        "the reference plant has it too",
        lambda it: it.is_("fixed_opex", "variable_opex") and "reference_opex" in it.ledger.by_field,
        "headings",
        r"^(?:common|shared) (?:costs?|to|by)",
    ),
    _Caveat(
        "it is not counted from the start of operation",
        lambda it: it.is_("lifetime"),
        "label remarks",
        r"incl\S* (?:the )?construction"
        r"|from (?:the )?(?:start of construction|financial close|fid)",
    ),
    _Caveat(
        "it is not in years",
        lambda it: (
            it.is_("lifetime", "construction_years") and not measure_of(it.figure.match.line)
        ),
        "remarks",
        r"^(?:in )?(?:months|quarters|weeks)$",
    ),
    _Caveat(
        "it is not for one year",
        lambda it: it.is_("degradation"),
        "label remarks",
        r"^(?:total )?over (?:the |\d+ )?(?:life\w*|years)|at end of life",
    ),
    _Caveat(
        "it is after tax, or only a margin",
        lambda it: it.is_("cost_of_debt") and not it.figure.entry.derivation,
        "label remarks",
        r"^(?!.*\b(?:pre|before|all-in|incl)).*?\b(?:(?:after|post)[ -]tax|^margin"
        r"|\+ ?euribor\)?$)",
    ),
    _Caveat(
        "it is real, before tax or of the equity alone",
        lambda it: it.is_("wacc") and not it.figure.entry.derivation,
        "label remarks",
        r"^(?!.*nominal).*?(?:\breal|\bexcl\S* inflation|^(?:pre|before)[ -]tax$|\(equity\))",
    ),
    _Caveat(
        "it is real, where the costs are indexed",
        lambda it: it.is_("wacc") and it.is_indexed and not it.figure.entry.derivation,
        "notes",
        r"(?:wacc|discount rate) is (?:in )?real",
    ),
    _Caveat(
        "it is debt over equity, and not over all the financing",
        lambda it: it.is_("debt_share") and not it.figure.entry.derivation,
        "label remarks",
        r"d ?/ ?e|debt[ -](?:to|over)[ -]equity",
    ),
    _Caveat(
        "it is not that of the round trip",
        lambda it: it.is_("storage_efficiency"),
        "label remarks",
        r"one[ -]way",
    ),
    _Caveat(
        "it is for each MWh of fuel, and not of output",
        lambda it: it.is_("variable_opex") and it.is_fuel,
        "remarks",
        r"mwh[ _(]*(?:th|thermal|fuel|lhv|hhv|input)\)?",
    ),
)


def questions(ledger: Ledger, context: Context) -> Iterator[Change]:
    """One for a line, and one for all the lines of a heading."""
    notes = cache(partial(_notes_on, context.sheets))
    found: dict[tuple[_Caveat, str], list[Figure]] = defaultdict(list)
    for each in (figure for figure in ledger.amounts if figure.entry.cell):
        seen = _Seen(each, ledger, context)
        said = (
            (caveat, text)
            for where, text in _texts_about(each, context, notes)
            for caveat in _caveats_in(where, text)
        )
        if first := next((pair for pair in said if pair[0].applies(seen)), None):
            found[first].append(each)
    for (caveat, text), figures in found.items():
        matches, field = [each.match for each in figures], figures[0].field
        names = listing([f"“{match.title}”" for match in matches])
        what = "its name" if text == matches[0].line.label else f"“{short(text)}”"
        counted = f"{'are' if matches[1:] else 'is'} counted as “{field.label}”"
        ways = [context.leaving_out(*matches)] if field.lines or not field.required else []
        yield ask(
            "doubtful-line" if field.lines else "doubtful-input",
            f"{matches[0].title} as it stands",
            f"{names} {counted}, though {what} suggests that {caveat.doubt}.",
            figures[0].entry.cell,
            *ways,
            field="" if field.lines or matches[1:] else field.name,
        )


def _texts_about(
    figure: Figure, context: Context, notes: Callable[[str], list[str]]
) -> Iterator[tuple[str, str]]:
    match, line = figure.match, figure.match.line
    is_template = context.on_template(match)
    if line.label != figure.field.label:
        yield "label", line.label
    yield from (("remarks", text) for text in remarks_on(line, is_template=is_template))
    if not is_template:
        yield from (("headings", text) for text in match.above)
        yield from (("notes", text) for text in notes(line.place.sheet))


def _notes_on(sheets: Mapping[str, Sheet], name: str) -> list[str]:
    """Those of its rows without a figure that any caveat is found in."""
    rows = ([each.value for each in row.values()] for row in sheets[name].rows.values())
    texts = (" ".join(map(str, row)) for row in rows if all(isinstance(each, str) for each in row))
    return [text for text in texts if _caveats_in("notes", text)]


@lru_cache(maxsize=8192)
def _caveats_in(where: str, text: str) -> tuple[_Caveat, ...]:
    said = text[: 2 * LONGEST_LABEL]
    return tuple(each for each in _CAVEATS if where in each.where and each.pattern.search(said))
