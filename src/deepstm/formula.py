"""Numbers that remember their formula.

A clause function is ordinary arithmetic. Given floats or arrays it computes; given `Term`s it computes
the same value and records how. A report prints that record, so no formula is ever typed a second time.
"""

import math
import operator
from collections.abc import Callable
from typing import Any, Self, TypeAlias

import numpy as np

from deepstm.units import Dimension

Real: TypeAlias = Any
"""A float, a numpy array or a `Term`. They share their operators but no type that mypy can follow."""

OPERATIONS: dict[str, Callable[..., float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "min": min,
    "max": max,
    "sqrt": math.sqrt,
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
    "atan": math.atan,
}
_UFUNCS = {
    "add": "+",
    "subtract": "-",
    "multiply": "*",
    "divide": "/",
    "power": "^",
    "minimum": "min",
    "maximum": "max",
    "sqrt": "sqrt",
    "sin": "sin",
    "cos": "cos",
    "tan": "tan",
    "arctan": "atan",
}


class Constant(float):
    """A code's constant that has a symbol (φ) or a dimension (the 0.83 of 0.83 √fc, in √MPa).

    It is a plain float until it meets a `Term`, so write it next to one: `phi * (0.85 * fc)`.
    """

    symbol: str
    dimension: Dimension

    def __new__(cls, value: float, symbol: str = "", dimension: Dimension = "") -> Self:
        constant = super().__new__(cls, value)
        constant.symbol, constant.dimension = symbol, dimension
        return constant


def _binary(op: str) -> tuple[Callable[["Term", Real], "Term"], Callable[["Term", Real], "Term"]]:
    return (lambda left, right: _apply(op, left, right)), (lambda right, left: _apply(op, left, right))


class Term:
    """A node of a formula, with its value in internal units.

    `op` is "" for a leaf (a symbol, or a bare number if `symbol` is empty), "=" for a named step whose
    one argument is its formula, or a key of `OPERATIONS`. Comparisons look at the value alone.
    """

    __slots__ = ("args", "dimension", "op", "symbol", "value")

    def __init__(
        self,
        value: float,
        symbol: str = "",
        dimension: Dimension = "",
        op: str = "",
        args: tuple["Term", ...] = (),
    ) -> None:
        self.value = value
        self.symbol = symbol
        self.dimension = dimension
        self.op = op
        self.args = args

    __add__, __radd__ = _binary("+")
    __sub__, __rsub__ = _binary("-")
    __mul__, __rmul__ = _binary("*")
    __truediv__, __rtruediv__ = _binary("/")
    __pow__, __rpow__ = _binary("^")

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Real) -> Real:
        op = _UFUNCS.get(ufunc.__name__)
        return _apply(op, *inputs) if op else ufunc(*map(value_of, inputs))

    def __lt__(self, other: Real) -> bool:
        return bool(self.value < value_of(other))

    def __le__(self, other: Real) -> bool:
        return bool(self.value <= value_of(other))

    def __gt__(self, other: Real) -> bool:
        return bool(self.value > value_of(other))

    def __ge__(self, other: Real) -> bool:
        return bool(self.value >= value_of(other))

    def __repr__(self) -> str:
        return f"Term({self.symbol or self.op or 'number'}: {self.value:g})"


def _term(number: Real) -> Term:
    if isinstance(number, Term):
        return number
    if isinstance(number, Constant):
        return Term(float(number), number.symbol, number.dimension)
    return Term(float(number))


def _apply(op: str, *operands: Real) -> Term:
    args = tuple(map(_term, operands))
    return Term(OPERATIONS[op](*[arg.value for arg in args]), op=op, args=args)


def given(symbol: str, value: float, dimension: Dimension = "") -> Real:
    """A known value, which makes everything computed from it record its formula."""
    return Term(float(value), symbol, dimension)


def named(symbol: str, value: Real, dimension: Dimension = "") -> Real:
    """Mark an intermediate value as a step of its own in a report. Floats and arrays pass through."""
    if not isinstance(value, Term):
        return value
    if not value.op and not value.symbol:
        return Term(value.value, symbol, dimension)
    return Term(value.value, symbol, dimension, "=", (value,))


def value_of(number: Real) -> Real:
    """The float or array, without any record."""
    return number.value if isinstance(number, Term) else number


def choose(condition: Real, if_true: Real, if_false: Real) -> Real:
    """`np.where` that keeps the chosen branch's formula where the condition is a single truth value."""
    if isinstance(condition, np.ndarray):
        return np.where(condition, if_true, if_false)
    return if_true if condition else if_false


def like(model: Real, constant: Constant) -> Real:
    """The constant as a term if `model` is one, so that arithmetic among constants is recorded too."""
    return _term(constant) if isinstance(model, Term) else constant
