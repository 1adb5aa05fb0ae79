"""The words that make a figure another than its input asks for, and where each matters."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from ifcosts.reading.layout import Holds
from ifcosts.reading.meaning.match import As, measure_of
from ifcosts.reading.meaning.parts import RIVAL
from ifcosts.reading.meaning.remarks import COUNTED_ELSEWHERE, NOT_COUNTED
from ifcosts.reading.settling.converting.entries import Figure
from ifcosts.reading.settling.ledger import Context, Ledger
from ifcosts.reading.values.labels import words
from ifcosts.schema import Yearly

_COSTS = ("capex", "fixed_opex", "variable_opex", "opex")
_EARNINGS = ("income", "other_benefits", "market_support")
_OUTPUT = ("capacity", "annual_output", "energy_capacity")
_FUELS = frozenset(words("fuel gas biomass wood coal oil"))
_UNITS = "[km]w[pe]?|turbine|line|site|module|train|well|stack|machine|vessel|ship|truck|container"
_MONTHLY = (
    r"(?:month|week|quarter|dai|hour)ly|(?:per|a|each) (?:month|week|day|quarter|hour)|pcm"
    r"|/ ?month|(?:semi|bi)-?annual(?:ly)?"
    r"|monatlich\w*|mensu[ae]l\w*"
)
_REAL = r"real(?! (?:estate|time))|constant (?:\w+ )?(?:prices|money|euros?)|before inflation"
_FLAT = r"(?!.*\b(?:flat|not|non|no|only|fixed|constant|except|without|un\w+ed)\b)"


@dataclass(frozen=True)
class Seen:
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
    def is_for_one_case(self) -> bool:
        """Under Low or High alone, and not an input that every case must have."""
        line = self.figure.match.line
        filled = {line.header.holds(at) for at in line.header.figures if at in line.row}
        is_optional = self.has_siblings or self.is_(*_EARNINGS[1:], "premium")
        return is_optional and filled in ({Holds.LOW}, {Holds.HIGH})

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
    def is_used_in_part(self) -> bool:
        is_made = "annual_output" not in self.ledger.by_field
        return is_made and (self.ledger.number("depth_of_discharge") or 1) < 1

    @property
    def is_amid_capex(self) -> bool:
        place = self.figure.match.line.place
        places = {each.match.line.place for each in self.ledger.by_field.get("capex", ())}
        return all(replace(place, row=place.row + step) in places for step in (-1, 1))

    @property
    def is_indexed(self) -> bool:
        return bool(self.ledger.number("indexation"))

    @property
    def has_flat_revenues(self) -> bool:
        could_grow = "revenue_indexation" in self.context.known.form.fields
        is_given = "revenue_indexation" in self.ledger.by_field
        return could_grow and not is_given and self.ledger.single("income") is not None


@dataclass(frozen=True, eq=False)
class Caveat:
    doubt: str  # completes "… suggests that"
    applies: Callable[[Seen], object]
    where: str  # any of: label, remarks, headings, notes
    says: str

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        return re.compile(rf"(?i)(?<!\w)(?:{self.says})(?!\w)")


CAVEATS = (
    Caveat(
        "it does not count",
        lambda it: it.is_line,
        "label headings",
        rf"(?:^|(?<=[(,:] )|(?<=\()|(?<= [-–] ))(?:{NOT_COUNTED}|{COUNTED_ELSEWHERE})",
    ),
    Caveat(
        "it does not count",
        lambda it: it.is_line,
        "remarks",
        rf"^(?:{NOT_COUNTED}|{COUNTED_ELSEWHERE}"
        r"|(?:paid|borne) by(?! us| the (?:project|applicant)))",
    ),
    Caveat(
        "it is not the project's",
        lambda it: it.is_line and not it.figure.match.if_own,
        "headings",
        r"^(?:existing (?:plant|site|works)|actuals?|competitor"
        r"|alternative (?:offer|quote|option)|(?:phase|stage) (?:2|ii)(?! ?[:–-] ?\w))",
    ),
    Caveat(
        "it holds for that case only",
        lambda it: it.is_for_one_case,
        "headings",
        r"low|high|(?:down|up)side|(?:pess|opt)imistic|worst|best",
    ),
    Caveat(
        "it is financing or tax",
        lambda it: it.is_line and not it.figure.match.by_user,
        "label",
        r"depreciation|amorti[sz]ation|impairment|interest|dividends?|financing|working capital"
        r"|idc|dsra|debt service|arrangement fees?|(?:income|corporat(?:e|ion)) tax(?:es)?",
    ),
    Caveat(
        "it is support for this project",
        lambda it: it.is_line and not (it.is_("market_support") or it.figure.match.by_user),
        "label",
        r"grants?|state aid",
    ),
    Caveat(
        "it is to be taken off",
        lambda it: it.is_line or (it.is_("premium") and it.figure.size > 0),
        "label",
        r"^(?:less|minus|deduct|\([-–−]\))|rebates?|discounts?|refunds?",
    ),
    Caveat(
        "it is no cost",
        lambda it: it.is_line and it.is_(*_COSTS),
        "label",
        r"savings?$|credits?$|trade-in"
        r"|(?:sales|sold|revenues?|income)$(?<!of sales)(?<!and sales)(?<!goods sold)",
    ),
    Caveat("it is no cost", lambda it: it.is_line and it.is_(*_COSTS), "headings", r"savings?$"),
    Caveat(
        "it is a cost",
        lambda it: it.is_line and it.is_("income", "other_benefits"),
        "label",
        r"commissions?|(?:optimi[sz]er|aggregator|broker|trading|agency|management) fees?"
        r"|^(?!.*(?:avoid|sav|reduc|lower)).*costs?$",
    ),
    Caveat(
        "it is worked out from other figures",
        lambda it: it.is_amount,
        "label",
        r"cumul\w+|discounted|^(?:average|mean)$",
    ),
    Caveat(
        "it restates the other lines, or is an alternative to them",
        lambda it: it.has_siblings,
        "label",
        r"(?:low|base|high|best|worst) (?:case|scenario)|p[159]0|(?:option|supplier|offer) [a-c]"
        r"|\((?:summer|winter)\)|^net (?:amount|sales|revenues?|turnover)$",
    ),
    Caveat(
        "it is for one of several units",
        lambda it: it.is_whole_plant,
        "label remarks headings",
        rf"^\D*?\b(?:per|for (?:one|each)) (?:{_UNITS})|^each$"
        r"|^per (?!year|yr|annum|month|quarter|week|day|project|plant|contract|quote|offer)\w+$",
    ),
    Caveat(
        "it is for one of several units",
        lambda it: it.is_whole_plant,
        "notes",
        rf"(?:figures|amounts|costs|values) (?:are )?(?:per|for (?:one|each)) (?:{_UNITS})",
    ),
    Caveat(
        "it has a size of its own, and not the plant's",
        lambda it: it.is_amount and it.figure.entry.derivation,
        "label",
        r"\d[\d.,]* ?[km]w[hpe]?",
    ),
    Caveat("it is not for a year", lambda it: it.is_a_year, "label", _MONTHLY),
    Caveat("it is not for a year", lambda it: it.is_a_year, "remarks", rf"^(?:{_MONTHLY})$"),
    Caveat(
        "it is not for a year",
        lambda it: it.is_plain_sum or it.figure.match.is_of_capex,
        "remarks headings",
        rf".*(?:{_MONTHLY})",
    ),
    Caveat(
        "it is not for each year",
        lambda it: it.is_plain_sum,
        "label remarks",
        rf"{_MONTHLY}|one[ -](?:off|time)|^once$|lifetime$|whole project|every(?! year)"
        r"|(?:over|for|across) (?:\d+|ten|the) (?:years|life\w*)",
    ),
    Caveat(
        "it is not for every year of operation",
        lambda it: it.is_every_year,
        "label remarks headings",
        r"(?:in the last|final) (?:operating )?year|"
        r"during construction|pre-operating|start-up costs?|first (?:\d+|two|three|five) years"
        r"|years? \d\d? ?(?:-|–|to) ?\d\d?(?= ?\)| only)"
        r"|(?:from|until) (?:year (?!1\b)\d+|20\d\d-\d\d-)\S*",
    ),
    Caveat(
        "it is spent during operation",
        lambda it: it.is_line and it.is_("capex"),
        "label remarks headings",
        r"(?:repowering|reinvestment|replacements?|overhauls?)(?:$| in (?:year|20\d\d))"
        r"|sustaining|^end of life$",
    ),
    Caveat(
        "it is part of building the project",
        lambda it: it.is_("decommissioning_cost"),
        "label",
        r"existing|old|former",
    ),
    Caveat(
        "it is part of building the project",
        lambda it: it.is_("decommissioning_cost") and it.is_amid_capex,
        "label",
        r"^(?:dismantling|demolition)$",
    ),
    Caveat(
        "it falls in one year. If that is not the last, add a row “Decommissioning year”",
        lambda it: (
            it.is_("decommissioning_cost") and "decommissioning_year" not in it.ledger.by_field
        ),
        "remarks",
        r"^in (?:operating )?year \d$",
    ),
    Caveat(
        "it is in that year's money, and so not to be indexed",
        lambda it: it.is_("decommissioning_cost") and it.figure.match.year and it.is_indexed,
        "label",
        r"year (?:\d|10|[a-z]+)",
    ),
    Caveat(
        "it happens only once",
        lambda it: it.is_("lifecycle_frequency"),
        "label",
        r"^\w+ year$|^year of",
    ),
    Caveat(
        "it is not to be indexed",
        lambda it: it.is_every_year and it.is_line and it.is_(*_COSTS) and it.is_indexed,
        "label remarks",
        r"(?:not |non-|un)(?:indexed|escalated|inflated)",
    ),
    Caveat(
        "it leaves out inflation, which a row by year must include",
        lambda it: it.figure.entry.is_row and it.is_(*_COSTS) and it.is_indexed,
        "label remarks headings notes",
        rf"^(?!.*nominal).*?\b(?:{_REAL})",
    ),
    Caveat(
        "the revenues grow too. If so, add a row “Revenue indexation”",
        lambda it: it.is_("indexation") and it.has_flat_revenues,
        "label remarks",
        rf"^{_FLAT}.*?\b(?:revenues?|sales|income|tariffs?)",
    ),
    Caveat(
        "it is that of the revenues. If so, label it “Revenue indexation”",
        lambda it: it.is_("indexation") and it.has_flat_revenues and it.figure.match.line.gap == 0,
        "headings",
        r"^(?:revenues?|sales|income)$",
    ),
    Caveat(
        "it grows. If so, add a row “Revenue indexation”",
        lambda it: it.is_("income") and it.is_every_year and it.has_flat_revenues,
        "label remarks",
        rf"^{_FLAT}.*?\b(?:indexed|escalat\w+|inflated)",
    ),
    Caveat(
        "they are bought, not sold",
        lambda it: it.is_("carbon_allowances"),
        "label remarks",
        r"^(?!.*\b(?:not?|avoided|fewer|less)\b)"
        r".*?\b(?:purchased|bought|to buy|surrendered|needed)",
    ),
    Caveat(
        "it is a cost of carbon, which Annex B leaves out for the reference plant",
        lambda it: it.figure.field.name == "reference_opex",
        "label",
        r"ets|euas?|(?:carbon|co2|emission) (?:allowances?|tax|costs?)",
    ),
    Caveat(
        "it is what the project costs more, and not all that it costs",
        lambda it: it.is_amount and "reference_capex" in it.ledger.by_field,
        "label headings",
        r"incremental",
    ),
    Caveat(
        "the reference plant has it too",
        lambda it: it.is_("fixed_opex", "variable_opex") and "reference_opex" in it.ledger.by_field,
        "headings",
        r"^(?:common|shared) (?:costs?|to|by)",
    ),
    Caveat(
        "it is not counted from the start of operation",
        lambda it: it.is_("lifetime"),
        "label remarks",
        r"(?<!not )incl\S* (?:the )?construction"
        r"|from (?:the )?(?:start of construction|financial close|fid)",
    ),
    Caveat(
        "it is not in years",
        lambda it: (
            it.is_("lifetime", "construction_years") and not measure_of(it.figure.match.line)
        ),
        "remarks",
        r"^(?:in )?(?:months|quarters|weeks)$",
    ),
    Caveat(
        "it is not for one year",
        lambda it: it.is_("degradation"),
        "label remarks",
        r"^(?:total )?over (?:the |\d+ )?(?:life\w*|years)|at end of life",
    ),
    Caveat(
        "it is after tax, or only a margin",
        lambda it: it.is_("cost_of_debt") and not it.figure.entry.derivation,
        "label remarks",
        r"^(?!.*\b(?:pre|before|all-in|incl)).*?\b(?:(?:after|post)[ -]tax|^margin(?!\D*\d)"
        r"|\+ ?euribor\)?$)",
    ),
    Caveat(
        "it is a margin, or lacks one",
        lambda it: (
            it.is_("cost_of_debt")
            and ("debt_margin" in it.ledger.by_field or "margin" in it.figure.match.line.label)
        ),
        "label",
        r"^interest (?:rate|margin)$",
    ),
    Caveat(
        "it is that of a part, and not of the project",
        lambda it: it.is_("lifetime"),
        "headings",
        r"^(?:stack|membrane|inverter|catalyst)s?$",
    ),
    Caveat(
        "it is real, before tax or of the equity alone",
        lambda it: it.is_("wacc") and not it.figure.entry.derivation,
        "label remarks",
        r"^(?!.*nominal).*?(?:\breal|\bexcl\S* inflation|^(?:pre|before)[ -]tax$|\(equity\))",
    ),
    Caveat(
        "it is real, where the costs are indexed",
        lambda it: it.is_("wacc") and it.is_indexed and not it.figure.entry.derivation,
        "notes headings",
        r"(?:wacc|discount rate) is (?:in )?real|^(?:in )?real terms$",
    ),
    Caveat(
        "it is debt over equity, and not over all the financing",
        lambda it: it.is_("debt_share") and not it.figure.entry.derivation,
        "label remarks",
        r"(?:d ?/ ?e|debt[ -](?:to|over)[ -]equity)(?!\D*\d)",
    ),
    Caveat(
        "it is not that of the round trip",
        lambda it: it.is_("storage_efficiency"),
        "label remarks",
        r"^\D*one[ -]way",
    ),
    Caveat(
        "the depth of discharge is in it already",
        lambda it: it.is_("energy_capacity") and it.is_used_in_part,
        "label",
        r"usable|net",
    ),
    Caveat(
        "they are not those of a year",
        lambda it: it.is_("discharges_a_year") and it.figure.size > 1500,
        "label",
        r"^cycles$|life\w*",
    ),
    Caveat(
        "the losses are in it already",
        lambda it: it.is_("charging_price") and "storage_efficiency" in it.ledger.by_field,
        "label remarks",
        r"mwh (?:discharged|out|delivered)",
    ),
    Caveat(
        "it is what is not made", lambda it: it.is_("ramp_up"), "label", r"loss(?:es)?|shortfall"
    ),
    Caveat(
        "it is in another currency",
        lambda it: it.is_amount and not it.context.units.rate,
        "remarks",
        r"^(?:in )?(?:usd|gbp|chf|[dn][ko]k|sek|pln|czk)$",
    ),
    Caveat(
        "it is for each MWh of fuel, and not of output",
        lambda it: it.is_("variable_opex") and it.is_fuel,
        "remarks",
        r"mwh[ _(]*(?:th|thermal|fuel|lhv|hhv|input)\)?",
    ),
)
