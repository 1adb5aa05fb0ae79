"""The styles of an ods file, as far as they tell what a cell means or hide a sheet."""

from ifcosts.reading.files.number_formats import DURATION
from ifcosts.reading.files.package import Attributes
from ifcosts.reading.files.styles import Font, Height

# A format with a part for text, as accounting formats have, is a text style that maps to the rest.
_NUMBER_STYLES = {"number-style", "percentage-style", "currency-style", "text-style", "date-style"}
_DIGITS = {"number", "scientific-number", "fraction"}
_CODES = {
    "day": "dd",
    "month": "mm",
    "year": "yyyy",
    "hours": "hh",
    "minutes": "mm",
    "seconds": "ss",
    "text-content": "@",
}
_POSITIVE = ("[>0]", "[>=0]")
_LONGEST_CODE = 255  # as in Excel; styles that map to each other could grow without end


class Styles:
    """Spells each number style as an Excel format. Tags and attributes come with no prefix."""

    def __init__(self) -> None:
        self.hidden_tables: set[str] = set()
        self._styles: dict[str, Attributes] = {}  # of cells and texts, with their fonts
        self._codes: dict[str, str] = {}
        self._name = ""  # of the style that is open
        self._open: Attributes = {}
        self._pieces: list[str] | None = None  # if it is a number style
        self._sections: list[tuple[str, str]] = []  # each condition, with the code that it picks
        self._is_percentage = False  # in any other style, a % is only text and scales nothing

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "style":
            self._name = attributes.get("name", "")
            if attributes.get("family") in ("table-cell", "text"):
                self._open = self._styles[self._name] = attributes
        elif tag == "text-properties":
            self._open.update(attributes)
        elif tag == "time-style" and attributes.get("truncate-on-overflow") == "false":
            self._codes[attributes.get("name", "")] = DURATION
        elif tag == "table-properties" and attributes.get("display") == "false":
            self.hidden_tables.add(self._name)
        elif tag in _NUMBER_STYLES:
            self._name, self._pieces, self._sections = attributes.get("name", ""), [], []
            self._is_percentage = tag == "percentage-style"
        elif self._pieces is not None and tag in _DIGITS:
            self._pieces.append(_digits(attributes))
        elif self._pieces is not None and tag in _CODES:
            self._pieces.append("mmm" if attributes.get("textual") == "true" else _CODES[tag])
        elif self._pieces is not None and tag == "map":
            condition = attributes.get("condition", "").removeprefix("value()").replace("!=", "<>")
            code = self._codes.get(attributes.get("apply-style-name", ""), "")
            self._sections.append((f"[{condition}]", code[:_LONGEST_CODE]))

    def end(self, tag: str, text: str) -> None:
        if tag == "style":
            self._open = {}
        if self._pieces is None:
            return
        if tag == "text":
            is_code = not text.strip() or (self._is_percentage and "%" in text)
            self._pieces.append(text if is_code else f'"{text}"')
        elif tag == "currency-symbol":
            self._pieces.append(f"[${text}]")
        elif tag in _NUMBER_STYLES:
            self._codes[self._name] = _whole_code(self._sections, "".join(self._pieces))
            self._pieces = None

    def number_format(self, cell_style: str | None) -> str | None:
        return self._codes.get(self._inherited(cell_style, "data-style-name"))

    def font(self, style: str | None, around: Font) -> Font:
        """What a style makes of the font around it."""
        line = self._inherited(style, "text-line-through-style")
        line = line or self._inherited(style, "text-line-through-type")
        position = self._inherited(style, "text-position")
        return Font(
            line != "none" if line else around.struck,
            _height(position) if position else around.height,
        )

    def _inherited(self, name: str | None, attribute: str) -> str:
        for _ in range(len(self._styles)):  # bounded, in case styles inherit in a circle
            if (style := self._styles.get(name or "")) is None:
                break
            if attribute in style:
                return style[attribute]
            name = style.get("parent-style-name")
        return ""


def _whole_code(sections: list[tuple[str, str]], otherwise: str) -> str:
    """Where only the sign decides, the part for positive numbers stands for all."""
    if sections and sections[0][0] in _POSITIVE:
        return sections[0][1] or otherwise
    return ";".join([*(condition + code for condition, code in sections), otherwise])


def _height(position: str) -> Height:
    """From "super 58%", "-33% 58%" and the like."""
    if position.startswith(("sub", "-")):
        return Height.LOWERED
    return Height.LEVEL if position.startswith("0") else Height.RAISED


def _digits(number: Attributes) -> str:
    if "decimal-places" not in number:
        return "General"
    whole = "#,##0" if number.get("grouping") == "true" else "0"
    decimals = "0" * min(int(number["decimal-places"]), 30)
    thousands = "," * number.get("display-factor", "").count("000")
    return f"{whole}.{decimals}".rstrip(".") + thousands
