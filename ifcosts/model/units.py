"""Units in which quantities are held, and how each is shown."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum, auto


class Style(StrEnum):
    AMOUNT = auto()  # large
    DECIMAL = auto()
    FACTOR = auto()
    PERCENT = auto()
    WHOLE = auto()
    FLAG = auto()
    CHECK = auto()
    DATE = auto()
    TEXT = auto()


@dataclass(frozen=True)
class Unit:
    """A unit. `{money}` and `{output}` stand for a model's own currency and unit of output."""

    symbol: str
    style: Style
    is_alert: bool = False  # any value but 0 deserves a look
    is_balance: bool = False  # held at a date, as cash is

    @property
    def adds_up(self) -> bool:
        """Whether a total over the years means anything."""
        return self.style is Style.AMOUNT and not self.is_balance

    def spell(self, symbols: Mapping[str, str]) -> str:
        return self.symbol.format_map(symbols)

    def show(self, value: float) -> str:
        """The value as a person reads it, without its symbol (a percentage keeps its sign)."""
        match self.style:
            case Style.AMOUNT:
                return f"{value:z,.0f}" if abs(value) >= 1000 else f"{round(value, 2):zg}"
            case Style.PERCENT:
                return f"{value:z.2%}"
            case Style.FACTOR:
                return f"{value:z.4f}"
            case Style.WHOLE:
                return f"{value:zg}"
            case Style.FLAG:
                return "yes" if value else "no"
            case Style.CHECK:
                return "OK" if value else "FAILED"
            case _:
                return f"{value:z,.2f}"

    def exactly(self, value: float) -> str:
        """With every digit that matters, where `show` would round."""
        if self.style is Style.PERCENT:
            return f"{value * 100:.10g}%"
        return f"{value:.12g}" if self.style is Style.WHOLE else f"{value:,.12g}"

    def symbol_after(self, symbols: Mapping[str, str]) -> str:
        """The symbol, where the value as shown does not say it already."""
        return "" if self.style in (Style.PERCENT, Style.FLAG, Style.CHECK) else self.spell(symbols)

    def describe(self, value: float, symbols: Mapping[str, str]) -> str:
        """The value with its symbol, for a sentence."""
        return f"{self.show(value)} {self.symbol_after(symbols)}".rstrip()


MONEY = Unit("{money}", Style.AMOUNT)
BALANCE = Unit("{money}", Style.AMOUNT, is_balance=True)
MONEY_A_YEAR = Unit("{money}/year", Style.AMOUNT)
PRICE = Unit("{money}/{output}", Style.DECIMAL)
OUTPUT = Unit("{output}", Style.AMOUNT)
OUTPUT_A_YEAR = Unit("{output}/year", Style.AMOUNT)
MEGAWATTS = Unit("MW", Style.DECIMAL)
MEGAWATT_HOURS = Unit("MWh", Style.AMOUNT)
HOURS_A_YEAR = Unit("h/year", Style.WHOLE)
CO2 = Unit("tCO2", Style.AMOUNT)
CO2_A_YEAR = Unit("tCO2/year", Style.AMOUNT)
CO2_PRICE = Unit("{money}/tCO2", Style.DECIMAL)
RATE = Unit("%", Style.PERCENT)
YEARS = Unit("years", Style.DECIMAL)
WHOLE_YEARS = Unit("years", Style.WHOLE)
COUNT = Unit("", Style.WHOLE)
NUMBER = Unit("", Style.DECIMAL)
FACTOR = Unit("", Style.FACTOR)
FLAG = Unit("1 = yes", Style.FLAG)
ALERT = Unit("1 = yes", Style.FLAG, is_alert=True)
CHECK = Unit("check", Style.CHECK)
DATE = Unit("", Style.DATE)
TEXT = Unit("", Style.TEXT)
