"""What a cell's number format adds to its number: a unit, a percentage, or a scale of thousands."""

import operator
import re
from functools import cache
from typing import NamedTuple, Self

_TOKENS = re.compile(r'"[^"]*"?|\\.|[_*].|\[[^\]]*\]|General|[eE][-+]|.', re.IGNORECASE | re.DOTALL)
_TESTS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq}


class Shown(str):
    """A cell's text as its format shows it, but with the number unrounded and with a decimal point."""

    number: str
    words: str
    """What the format writes beside the number."""

    def __new__(cls, before: str, number: str, after: str) -> Self:
        shown = super().__new__(cls, f"{before}{number}{after}")
        shown.number, shown.words = number, f"{before} {after}".strip()
        return shown


class _Section(NamedTuple):
    before: str
    after: str
    scale: float
    digits: int
    """The number of digits to which zeros pad the number, as in a name like 007."""
    test: tuple[str, float] | None


def shown(value: float | str, style: str) -> float | str:
    """The value; or text, where the format changes what it means to a reader."""
    sections = _sections(style)
    if isinstance(value, str):
        own = sections[-1] if "@" in re.sub(r'"[^"]*"|\\.', "", style) else _Section("", "", 1, 0, None)
        return f"{own.before}{value}{own.after}"
    before, after, scale, digits, _ = _section_for(value, sections)
    number = f"{value * scale:0{digits}.15g}"
    if value == 0 or not re.search(r"[^\s()+$€£-]", before + after):
        if digits > 1 and value == int(value):
            return number
        return Shown("", number, " thousand") if scale != 1 else float(value)
    return Shown(before.strip("(- ") and before, number, after if "(" in after else after.rstrip(") "))


def _section_for(value: float, sections: tuple[_Section, ...]) -> _Section:
    if any(each.test for each in sections):
        fitting = (e for e in sections if not e.test or _TESTS.get(e.test[0], operator.ne)(value, e.test[1]))
        return next(fitting, sections[-1])
    negative = sections[1] if value < 0 and sections[1:] else sections[0]
    # A format often names its unit for positive numbers alone.
    return negative if re.search(r"\w", negative.before + negative.after) else sections[0]


@cache
def _sections(style: str) -> tuple[_Section, ...]:
    parts: list[list[str]] = [[]]
    for token in _TOKENS.findall(style):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    return tuple(map(_section, parts))


def _section(tokens: list[str]) -> _Section:
    figures = [at for at, token in enumerate(tokens) if token in "0#?@" or token.lower() == "general"] or [-1]
    first, last = max(figures[0], 0), figures[-1] + 1
    commas = re.match(r"\.?(,*)", "".join(tokens[last:]))
    scale = 100.0 ** tokens.count("%") / 1000 ** len(commas[1] if commas else "")
    tests = (re.fullmatch(r"\[([<>=]+)(-?\d+\.?\d*)\]", token) for token in tokens)
    test = next(((found[1], float(found[2])) for found in tests if found), None)
    digits = last - first if set(tokens[first:last]) == {"0"} else 0
    after = tokens[last + (commas.end() if commas else 0) :]
    return _Section(_literal(tokens[:first]), _literal(after), scale, digits, test)


def _literal(tokens: list[str]) -> str:
    def text(token: str) -> str:
        if token.startswith("["):
            return re.sub(r"-\w+$", "", token[2:-1]) if token.startswith("[$") else ""
        if len(token) > 1 and token[0] in "_*":
            return ""
        return token.strip('"') if token[0] == '"' else token[-1]

    return "".join(map(text, tokens))
