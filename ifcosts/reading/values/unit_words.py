"""The words that units are spelt with, in lower case."""

import re
from functools import lru_cache

YEAR = "year"
PERCENT = "%"
PLAIN = "1"  # a number that says it has no unit
COUNT = "units"
CO2 = "co2"

_EUROPEAN = "EUR GBP CHF DKK SEK NOK ISK kr PLN CZK HUF RON BGN HRK RSD UAH"  # kr: any of four
CURRENCIES = frozenset(f"{_EUROPEAN} USD CAD AUD NZD JPY CNY KRW INR SGD AED BRL ZAR MYR".split())


def _each(spellings: str, value: float) -> dict[str, float]:
    return dict.fromkeys(spellings.split(), value)


SCALES = {
    **_each("k thousand thousands thous thou tsd ths thsd tausend milliers migliaia", 1e3),
    **_each("tys tis tūkst tuhat tusen tusind ezer хил χιλ tuh mii mila duizend tisoč", 1e3),
    **_each("m mn mm mln mio mill million millions millionen millones milioni млн εκατ", 1e6),
    **_each("miljoen miljoner millioner milion milionów milionů milioane millió milhões", 1e6),
    **_each("bn bln mrd mld md mds mia billion billions milliard milliards млрд", 1e9),
}

# By dimension, which is named after its standard unit.
_SIZES: dict[str, dict[str, float]] = {
    **{code: {code.lower(): 1} for code in CURRENCIES},
    "EUR": {
        **_each("eur euro euros eurot eura евро ευρώ", 1),
        **_each("ct cent cents eurct eurocent eurocents céntimos centimes", 0.01),
    },
    "t": {
        **_each("t tn ton tons tonne tonnes tonnen toneladas tonnellate", 1),
        **_each("kt kton ktons ktonne ktonnes kilotonne kilotonnes kiloton kilotons", 1e3),
        **_each("mton mtons mtonne mtonnes megatonne megatonnes", 1e6),
        **_each("kg kilogram kilograms", 1e-3),
        "g": 1e-6,
    },
    "MWh": {"mj": 1 / 3600, "gj": 1 / 3.6, "tj": 1000 / 3.6, "pj": 1e6 / 3.6},
    "MW": _each("megawatt megawatts", 1),
    YEAR: {
        **_each("year years yr yrs y a annum jahr jahre an ans année années año años anni jaar", 1),
        **_each("anno ano anos ani år rok lat lata év vuosi vuotta", 1),
        **_each("god godina leto let roku rokov aasta aastat metai gads gadi έτος έτη год", 1),
        "halfyear": 1 / 2,
        **_each("month months mo mon mnd mth mths monat monate mois meses mesi maanden", 1 / 12),
        **_each("mos mes mese maand mies miesiąc miesięcy měsíc měsíců luni hónap kk", 1 / 12),
        **_each("quarter quarters qtr qtrs", 1 / 4),
    },
    # How many days or hours a plant runs in a year is not ours to assume.
    "week": _each("week weeks", 1),
    "day": _each("d day days", 1),
    "h": _each("h hr hrs hour hours", 1),
    "m2": {**_each("m2 sqm", 1), "ha": 1e4, "km2": 1e6},
    "m3": {**_each("m3 cbm", 1), **_each("l litre litres liter liters", 1e-3), "hl": 0.1},
    "°C": _each("degc celsius", 1),
    "Nm3": {"nm3": 1},
    COUNT: _each("unit units piece pieces pc pcs item items stk stück szt ks pz db", 1),
    PERCENT: {**_each("% percent percentage pct proc pp", 0.01), **_each("bp bps", 1e-4)},
    PLAIN: _each("# x n no nr number count times cycles fraction decimal ratio factor share", 1),
}
DIMENSIONS = frozenset(_SIZES)
SUBSTANCES = frozenset({"t", "MWh", "MW", "m2", "m3", "Nm3", "h"})  # may say of what: "t steel"
AMBIGUOUS = {
    "mt": "a tonne or a million tonnes",
    "mil": "a thousand or a million",
    "milj": "a million or a billion",
    "b": "a billion or a barrel",
}

_MEANINGS = {word: (name, size) for name, sizes in _SIZES.items() for word, size in sizes.items()}
_WATTS = {"": 1e-6, "k": 1e-3, "m": 1.0, "g": 1e3, "t": 1e6}
_POWER_OR_ENERGY = re.compile(r"([kmgt]?)w(h?)(e|el|th|t|p|ac|dc)?")
_CODES = "|".join(("euros?", *sorted(code.lower() for code in CURRENCIES)))
_SCALED_MONEY = re.compile(rf"({'|'.join(SCALES)}|t)?({_CODES})({'|'.join(SCALES)})?")

_EACH_TIME = (
    r"(?:\bper |\beach |/ ?)(?:event|occurrence|time|overhaul|replacement|renewal|campaign"
    r"|(?:ex)?change|swap|relin(?:e|ing)|refurbishment|revision|turnaround|shutdown|intervention"
    r"|occasion)\b"
)
_NOW_AND_THEN = (
    r"lump|one[ -](?:off|time)|once|up-?front|(?:every|each) \d\d?(?:st|nd|rd|th)? y(?:ea)?rs?"
)
# Of a sum that is not paid every year.
ONCE = re.compile(rf"(?i){_EACH_TIME}|\b(?:each$|{_NOW_AND_THEN}|(?:last|final) (?:\w+ )?year)\b")
# The remarks on a unit that change nothing. Any other is asked about.
_HARMLESS = re.compile(
    rf"\b(?:{_NOW_AND_THEN}|(?:in )?(?:the )?(?:last|final) (?:\w+ )?year|sum"
    r"|unless (?:otherwise )?(?:stated|noted|shown|indicated|marked)(?: otherwise)?"
    r"|(?:at |in )?(?:(?:real|constant|current|nominal|running|today['’]s|20\d\d|fc|financial"
    r"|clos(?:e|ing)) ){1,3}(?:prices?|terms|money)|prices of (?:fc|financial close|20\d\d)"
    r"|(?:at|from|after) (?:fc|financial close|close|cod)|at full \w+|ex[ -]works|at the gate"
    r"|(?:excl?\.?|excluding|without|net of|ex) (?:vat|tax(?:es|e)?)"
    r"|(?:before|after|pre|post)[ -]tax"
    r"|net|nominal|flat|fixed|variable|(?:not |un)indexed|all[ -]in|turnkey|estimated?|approx"
    r"|rounded|average|round[ -]trip)\b"
)

_REWRITES = tuple(
    (re.compile(pattern), plain)
    for pattern, plain in (
        (r"(?:°|\bdeg(?:rees?)?\.?) ?(?:celsius|c)\b|^oc$", " degc "),
        (r"(?<!/)\bt\.? ?€|^t\.? ?(?=eur)eur", " teur "),
        (r"^1 ?(?=/ ?[^\W\d])", "#"),
        (r"\bc ?€|(?:€|\beuro?) ?(?:c|ct|cents?)\b|^c(?=/kwh)", " cent "),
        (r"€", " eur "),
        (r"^[x×] +(?=eur +1)", ""),
        (r"(?<=eur) ?/ ?000\b", " thousand "),
        (r"\bfull (?=year)", ""),
        (r"(?<=eur)(?=20\d\d\b)", " "),
        (r"\bmiles(?: de\b|(?= +eur))|^(?:e|th\.?)(?= +(?:eur|ft|huf))", " thousand "),
        (r"\b(?:d['’]|de |di )(?= *(?:eur|ton))", " "),
        (r"(us)?\$|\b(?:u\.?s\.? )?dollars?\b", " usd "),
        (r"£|\b(?:pounds? )?sterling\b", " gbp "),
        (r"₹", " inr "),
        (r"\brm\b", " myr "),
        (r"¥|\byen\b", " jpy "),
        (r"\bz[lł]ot(?:ys?|ych)\b|zł", " pln "),
        (r"kč|\bkorun[ay]?\b", " czk "),
        (r"\b[em]?(?:ft|forints?)\b", " huf "),
        (r"\blei\b", " ron "),
        (r"\b(?:лв|лева|leva)\b", " bgn "),
        (r"\bkron(?:e|a|er|or)\b", " kr "),
        (r"(?:[x×] ?)?\b10\^3\b", " thousand "),
        (r"(?:[x×] ?)?\b10\^6\b", " million "),
        (r"\(s\)", ""),
        (r"\bhalf[ -]year\b|\bsemester\b", "halfyear"),
        (r"(?<![\d.,])(?:[x×] ?)?(?:1[,. ]?000[,. ]?000)(?!\d)", " million "),
        (r"(?<![\d.,])(?:[x×] ?)?(?:1[,. ]?|['’])?000(?:['’]?s)?(?!\d)", " thousand "),
        (r"\b(?:excl?\.?|excluding|net of|without) vat\b|\b(?:ht|netto)\b", " "),
        (r"(?<=years)\W+of operations?\b|\b(?:calendar|operating)(?= (?:years|months))", " "),
        (r"^(%.*|each y\w+) after the first(?: year)?$", r"\1"),
        (r"\bper ?cent\b|\bpercentage points?\b|% ?points?\b", " % "),
        (r"\bbasis points?\b", " bps "),
        (r"\bmtp[ay]\b", "megatonne/year"),
        (r"\b(k?t)p[ay]\b(.*)", r"\1 \2/year"),
        (r"\bkta\b", "kt/year"),
        (r"^tt(?=/)", "kt"),
        (r"(?<=/[km]w),(?=[ah]$)", "/"),
        (r"\b(k?t)pd\b", r"\1/day"),
        (r"co2[ _-]?(?:equivalents?|eq|e)?\b", " co2 "),
        # Emissions avoided are counted over ten years, and the unit often says so.
        (
            r"(?<=co2) *(?:[(/,]|over|in|for) *(?:the )?(?:first )?(?:10|ten)[ -]?y(?:ea)?r?s?\b",
            " ",
        ),
        (r"\b(?:euas?|allowances?)\b", " t co2 "),
        (rf"{_EACH_TIME}|\beach$", " "),
        (
            r"(?<=%) ?of (?:full|steady|plateau|nominal|nameplate|design|capacity|output|total).*",
            " ",
        ),
        (r"\bp\.? ?a\b\.?|\b(?:annually|yearly|jährlich|rocznie|ročně|annu[oi]|anual)\b", "/year"),
        (r"\b(?:monthly|monatlich|miesięcznie|měsíčně|mensil[ei]|mensual)\b|\bp\. ?m\b", "/month"),
        (r"\bdaily\b", "/day"),
        (r"(?<=^years) \(20\d\d ?(?:and|to|[-–]) ?20\d\d\)$", ""),
        (r"\b(eur\w*) +an? (?=tonne|mwh)", r"\1/"),
        (r"\b(week|quarter|hour)ly\b", r"/\1"),
        (r"\b(?:an?|each|por|za|na|pr\.?) (?=(?:year|yr|month|año|ano|rok|år)\b)", "/"),
        (r"\b(?:per|pro|par)\b", "/"),
        (r"\^", ""),
    )
)


_ANY_REWRITE = re.compile("|".join(pattern.pattern for pattern, _ in _REWRITES))


def rewritten(text: str) -> str:
    """The text with its signs and idioms as plain words: "€ p.a." is "eur /year"."""
    if _ANY_REWRITE.search(text):
        for pattern, plain in _REWRITES:
            text = pattern.sub(plain, text)
    return text


@lru_cache(maxsize=4096)
def meaning(word: str) -> tuple[str, float, str] | None:
    """The dimension of a word, its size in the standard unit, and what it is of."""
    if word in _MEANINGS:
        return *_MEANINGS[word], ""
    if word != "we" and (found := _POWER_OR_ENERGY.fullmatch(word)):
        of = {"th": "heat", "t": "heat", "e": "electricity", "el": "electricity"}.get(found[3], "")
        return "MWh" if found[2] else "MW", _WATTS[found[1]], of
    if (found := _SCALED_MONEY.fullmatch(word)) and not (found[1] and found[3]):
        return _MEANINGS[found[2]][0], {**SCALES, "t": 1e3}[found[1] or found[3]], ""
    if found := re.fullmatch(r"(k?t|kg)(h2|nh3)", word):
        return *_MEANINGS[found[1]], found[2]
    return None


def names_a_basis(word: str) -> bool:
    return bool(_HARMLESS.match(word) or word in ("at", "in", "excl", "incl", "ex", "real"))


def is_remark(text: str) -> bool:
    """Whether these words, after a unit, leave it as it is."""
    return bool(_HARMLESS.search(text)) and not re.search(r"[\w%*+/]", _HARMLESS.sub("", text))


def is_filler(word: str, *, after_money: bool) -> bool:
    """Whether a word leaves the size of a unit as it is."""
    if after_money and re.fullmatch(r"20\d\d|real|nominal|prices|constant|current|net|total", word):
        return True
    return word in ("in", "of", "metric", "product", "output", "produced", "sold", "discharged")
