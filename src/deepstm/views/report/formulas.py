"""A recorded formula, printed twice: in symbols, and with its numbers.

The numbers of a step, worked as they are printed, give its result in the unit that is printed.
"""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from types import MappingProxyType
from typing import Literal, NamedTuple

from deepstm.formula import Term
from deepstm.units import POUND_UNITS, UNITS, Dimension, System, Unit, significant

DIGITS = 5
WORDS = ("cover", "edge", "cover_beam", "cover_column", "tanα")
"""Symbols that are not a letter with a subscript."""
_SUM, _PRODUCT, _FUNCTION, _POWER, _ATOM = range(5)
_WITHOUT_STRESS = ("", "angle", "force", "length", "area")


class Span(NamedTuple):
    """A run of text: plain, a variable's letter, a subscript or a superscript."""

    text: str
    style: Literal["", "var", "sub", "sup"] = ""


Rich = tuple[Span, ...]


class Step(NamedTuple):
    """symbol = formula = numbers = result. A part that would only repeat its neighbour is empty."""

    symbol: Rich
    formula: Rich
    numbers: Rich
    result: str


class Convention(NamedTuple):
    """How formulas are written: in which units, and with which symbols in place of the checker's."""

    system: System
    psi: bool = False
    """Whether stresses in US units are in psi, and not in ksi."""
    symbols: Mapping[str, str] = MappingProxyType({})

    @property
    def in_pounds(self) -> bool:
        """Whether a stress times an area is in lb."""
        return self.psi and self.system == "US"

    def unit(self, dimension: Dimension) -> Unit:
        """The unit in which such a value is put into a formula."""
        return (POUND_UNITS if self.in_pounds else UNITS[self.system])[dimension]

    def figure(self, value: float, dimension: Dimension) -> str:
        """A value as it is put into a formula. Its unit is written only for an angle."""
        text = significant(value / self.unit(dimension).size, DIGITS).replace("-", "−")
        if self.system == "US":
            text = re.sub(r"(?<![.\d])\d{5,}", lambda whole: f"{int(whole[0]):,}", text)
        return f"{text}°" if dimension == "angle" else text

    def quantity(self, value: float, dimension: Dimension) -> str:
        """A value with its unit."""
        label = "" if dimension == "angle" else self.unit(dimension).label
        return f"{self.figure(value, dimension)} {label}".rstrip()

    def symbol(self, symbol: str) -> str:
        """The code's symbol for one of the checker's. The parts of a tie keep their numbers."""
        stem = symbol.rstrip("0123456789")
        return self.symbols.get(symbol) or self.symbols.get(stem, stem) + symbol[len(stem) :]

    def typeset(self, symbol: str) -> Rich:
        """The code's symbol, with its subscripts."""
        return typeset(self.symbol(symbol))


def steps(terms: Iterable[Term], convention: Convention) -> list[Step]:
    """Every named step of these formulas, once, each after those that it uses."""
    named = (each for term in terms for each in (*_named_within(term), term))
    worked = (term for term in named if not any(e.op == "=" and e.symbol == term.symbol for e in term.args))
    return list(dict.fromkeys(_step(term, convention) for term in worked))


def symbols_in(term: Term) -> Iterator[str]:
    """Every symbol of a formula. One that belongs to a named member or node ends in `[]`."""
    if term.symbol:
        yield re.sub(r"\[.*", "[]", term.symbol, flags=re.DOTALL)
    for argument in term.args:
        yield from symbols_in(argument)


def typeset(symbol: str) -> Rich:
    """A symbol with its subscripts: `φFn`, `As′`, `ψtψe`, or `F[A-B]` for the member A-B."""
    if symbol in WORDS:
        return (Span(symbol),)
    letter, bracket, owner = symbol.partition("[")
    if bracket:
        return Span(letter, "var"), Span(owner[:-1], "sub")
    spans = []
    for letters, subscript, prime in re.findall(r"((?:φ(?![cs])|Σ)?.)([^α-ω′*]*)([′*]?)", symbol):
        spans += [Span(letters, "var"), Span(prime), Span(subscript, "sub")]
    return tuple(span for span in spans if span.text)


def _named_within(term: Term) -> Iterator[Term]:
    for argument in term.args:
        yield from _named_within(argument)
        if argument.op == "=":
            yield argument


def _step(term: Term, convention: Convention) -> Step:
    symbol, result = convention.typeset(term.symbol), convention.quantity(term.value, term.dimension)
    if term.op != "=":
        return Step(symbol, (), (), result)
    body = _without_ones(term.args[0], convention)
    formula = _merged(_Printer(convention).write(body))
    if body.op in ("", "="):
        return Step(symbol, formula if body.symbol not in ("", term.symbol) else (), (), result)
    # Stresses in MPa go with forces in N, and those in psi with lb. Where there is no stress, kN or kip will do.
    small_forces = (convention.system == "SI" or convention.in_pounds) and (
        term.dimension == "stress" or any(e.dimension not in _WITHOUT_STRESS for e in _leaves(term.args[0]))
    )
    per_foot = convention.system == "US" and term.dimension == "line_load"
    scale = [Span(" × 12")] * per_foot
    if small_forces and (per_foot or term.dimension == "force"):
        scale += [Span(" × 10"), Span("−3", "sup")]
    numbers = _Printer(convention, True, small_forces).write(body, _PRODUCT if scale else _SUM)
    return Step(symbol, formula, _merged([*numbers, *scale]), result)


def _without_ones(term: Term, convention: Convention) -> Term:
    """A formula without the factors and divisors that only carry a unit, where that makes them exactly 1."""

    def is_one(each: Term) -> bool:
        bare = each.dimension and not (each.op or each.symbol)
        return bool(bare) and math.isclose(each.value, convention.unit(each.dimension).size)

    if term.op in ("", "="):
        return term
    args = tuple(_without_ones(each, convention) for each in term.args)
    if term.op in ("*", "/") and is_one(args[1]):
        return args[0]
    return args[1] if term.op == "*" and is_one(args[0]) else Term(term.value, op=term.op, args=args)


def _leaves(term: Term) -> Iterator[Term]:
    if term.op in ("", "="):
        yield term
    else:
        for argument in term.args:
            yield from _leaves(argument)


def _flattened(term: Term) -> Iterator[Term]:
    """The operands of a run of one operation, whose grouping does not matter."""
    for argument in term.args:
        yield from _flattened(argument) if argument.op == term.op else (argument,)


def _merged(spans: Iterable[Span]) -> Rich:
    merged: list[Span] = []
    for span in spans:
        if merged and not (span.style or merged[-1].style):
            merged[-1] = Span(merged[-1].text + span.text)
        else:
            merged.append(span)
    return tuple(merged)


def _joined(parts: Iterable[list[Span]], between: str) -> list[Span]:
    return [span for part in parts for span in (Span(between), *part)][1:]


class _Printer(NamedTuple):
    """Writes a formula down as far as its named steps."""

    convention: Convention
    numbers: bool = False
    small_forces: bool = False
    """Whether forces are put in as N or lb."""

    def write(self, term: Term, least: int = _SUM) -> list[Span]:
        """A term, in brackets if it binds more loosely than `least`."""
        spans, binding = self._bare(term)
        return spans if binding >= least else [Span("("), *spans, Span(")")]

    def _bare(self, term: Term) -> tuple[list[Span], int]:
        op, args = term.op, term.args
        if op in ("", "="):
            return self._leaf(term)
        if op == "+":
            return _joined(map(self.write, _flattened(term)), " + "), _SUM
        if op == "-":
            return [*self.write(args[0]), Span(" − "), *self.write(args[1], _PRODUCT)], _SUM
        if op == "*":
            return self._product(list(_flattened(term))), _PRODUCT
        if op == "/":
            over = self.write(args[0], _FUNCTION if args[0].op == "/" else _PRODUCT)
            return [*over, Span(" / "), *self.write(args[1], _FUNCTION)], _PRODUCT
        if op == "^":
            return [*self.write(args[0], _ATOM), Span(_exponent(args[1].value), "sup")], _POWER
        if op in ("sin", "cos", "tan"):
            return [Span(f"{op}\u00a0"), *self.write(args[0], _ATOM)], _FUNCTION
        operands = _flattened(term) if op in ("min", "max") else args
        name = "√" if op == "sqrt" else op
        return [Span(f"{name}("), *_joined(map(self.write, operands), ", "), Span(")")], _POWER

    def _leaf(self, term: Term) -> tuple[list[Span], int]:
        if term.symbol and not self.numbers:
            return list(self.convention.typeset(term.symbol)), _ATOM
        text = self.convention.figure(term.value, term.dimension)
        if self.small_forces and term.dimension == "force":
            return [Span(f"{text}\u00a0×\u00a010"), Span("3", "sup")], _PRODUCT if term.value >= 0 else _SUM
        return [Span(text)], _ATOM if term.value >= 0 else _SUM

    def _product(self, factors: list[Term]) -> list[Span]:
        """Symbols stand side by side, wherever that cannot be misread. A quotient among them is bracketed."""
        spans: list[Span] = []
        for before, factor in zip([None, *factors], factors, strict=False):
            written = self.write(factor, _FUNCTION if factor.op == "/" else _PRODUCT)
            if before is not None:
                plain = not (
                    self.numbers or written[0].text[0].isdigit() or before.op in ("sin", "cos", "tan")
                )
                spans.append(Span(" " if plain else " × "))
            spans += written
        return spans


def _exponent(value: float) -> str:
    """An exponent, as a fraction where a decimal would not end."""
    fraction = Fraction(value).limit_denominator(12)
    exact = math.isclose(fraction, value) and not math.isclose(round(value, 4), value)
    return (str(fraction) if exact else significant(value, DIGITS)).replace("-", "−")
