"""Inputs that are not numbers: a date, a yes or a no, one of some choices, or free text."""

import re
from datetime import date, datetime

from ifcosts.model import Style
from ifcosts.parameters.countries import country_named
from ifcosts.reading.layout import Kind, Token
from ifcosts.reading.meaning.match import Match
from ifcosts.reading.settling.converting.complaints import Complaint, Misfit, not_a_value
from ifcosts.reading.values.dates import TypedDate, parse_date, serial_date
from ifcosts.reading.values.labels import key, nearest, words
from ifcosts.reading.values.numbers import is_placeholder
from ifcosts.reading.wording import short
from ifcosts.schema import Field, Role

_YES = frozenset(("yes", "y", "true", "1", "x", "ja", "oui", "si", "wahr", "vrai"))
_NO = frozenset(("no", "n", "false", "0", "nein", "non", "nee", "nej", "falsch", "faux"))


def answer_in(match: Match, of: Field, token: Token, epoch: date) -> tuple[float | str | date, str]:
    """The value, and what had to be assumed, in words that follow the row's label."""
    if token.kind is Kind.ERROR or (of.choices and is_placeholder(token.text)):
        raise not_a_value(match, token, "one of its choices")
    if of.unit.style is Style.DATE:
        typed = _date(match, token, epoch)
        return typed.day, typed.assumption and f"is read as {typed.day}: {typed.assumption}."
    if of.unit.style is Style.FLAG:
        answer = key(token.shown)
        if answer not in _YES | _NO:
            raise not_a_value(match, token, "yes or no")
        return float(answer in _YES), ""
    if not of.choices:
        return token.shown, ""
    if choice := _spelt_choice(token.shown, of):
        return choice, ""
    if of.role is Role.FACT and (choice := _implied_choice(token.shown, of)):
        return choice, f"is “{short(token.shown)}”, and is read as “{choice}”."
    raise _no_choice(of, token)


def _date(match: Match, token: Token, epoch: date) -> TypedDate:
    value = token.content.value
    if isinstance(value, date):
        return TypedDate(value.date() if isinstance(value, datetime) else value)
    if typed := parse_date(token.shown):
        return typed
    if re.fullmatch(r"\d{5}(\.\d+)?", token.shown) and (
        day := serial_date(float(token.shown), epoch)
    ):
        return TypedDate(day)
    raise not_a_value(match, token, "a date such as 2027-12-31")


def _spelt_choice(text: str, of: Field) -> str | None:
    by_key = {key(choice): choice for choice in of.choices}
    by_key |= {key(code): choice for code, choice in of.codes}
    for spelling in (text, *re.split(r"[()]| [-–] ", text)):
        if choice := by_key.get(key(spelling)) or by_key.get(key(country_named(spelling) or "")):
            return choice
    return None


def _implied_choice(text: str, of: Field) -> str | None:
    """The one choice that the text adds words to, or else the one that it shortens."""
    said = set(words(text))
    # Northern Ireland is not Ireland.
    choices = {each: set(words(each)) for each in of.choices if not country_named(each)}
    within = [each for each, has in choices.items() if has <= said]
    fullest = [each for each in within if not any(choices[each] < choices[b] for b in within)]
    fitting = fullest or [each for each, has in choices.items() if said and said <= has]
    return fitting[0] if len(fitting) == 1 and said.isdisjoint(("not", "no", "non")) else None


def _no_choice(of: Field, token: Token) -> Complaint:
    close = nearest(token.shown, of.choices)
    cure = f"Did you mean “{close}”?" if close else f"Choose from {', '.join(of.choices)}."
    fault = f"is “{short(token.shown)}”, which is not one of its choices"
    if of.role is Role.FACT and of.default is None:
        fault += f", as “{close}” is" if close else ""
        return Misfit(fault, cure, token.cell)
    return Complaint(fault, cure, token.cell)
