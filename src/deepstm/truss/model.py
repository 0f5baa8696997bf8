"""A truss whose forces are known, ready to be checked.

Heights, depths and forces may be arrays that hold one truss at many depths. Its shape and signs stay the same.
"""

import math
from typing import NamedTuple

import numpy as np

from deepstm.formula import Real
from deepstm.members import Opening
from deepstm.members.truss import StrutKind
from deepstm.results import Point


class Bearing(NamedTuple):
    """A plate, and the force that it puts on its node. `edge` is the concrete beyond its ends, if known."""

    Fx: float
    Fy: float
    plate: float | None
    width: float | None = None
    support: bool = False
    upright: bool = False
    """Whether the plate stands vertical."""
    edge: float = math.inf


class Steel(NamedTuple):
    """Bars along a member. `share` is the part of them that counts in compression."""

    area: float
    fy: float | None
    diameter: float | None = None
    share: Real = 1.0


class Node(NamedTuple):
    """A joint of the truss. Its `label` names it in checks: "support 2", "node C"."""

    id: str
    x: float
    y: Real
    label: str
    bearings: tuple[Bearing, ...] = ()
    spread: Point = (0.0, 0.0)
    """Load that reaches it without a bearing."""
    held: Point | None = None
    """A reaction that reaches it without a bearing."""
    depth: Real | None = None
    """Of its nodal zone behind the bearing, where the bars' widths do not give it."""
    smeared: bool = False
    steel: Steel | None = None
    """Compression steel that runs through it."""


class Bar(NamedTuple):
    """A strut or a tie between two nodes, by their indices. Bars that share a `label` share their checks."""

    start: int
    end: int
    force: Real
    label: str
    width: Real | None = None
    steel: Steel | None = None
    strut: StrutKind = "interior"
    extensions: tuple[float | None, float | None] = (None, None)
    """How far a tie's bars run on past each end."""
    top_cast: bool = False
    steel_key: str = "As"
    """The input that gives its steel."""


class Model(NamedTuple):
    """Nodes and the bars that carry force, with the concrete around them."""

    nodes: tuple[Node, ...]
    bars: tuple[Bar, ...]
    outline: tuple[Point, ...] = ()
    openings: tuple[Opening, ...] = ()


def stands_upright(Fx: float, Fy: float, *, support: bool) -> bool:
    """A support's plate lies level unless its reaction is all but horizontal; a load's lies across its main part."""
    return (0.1 if support else 1.0) * abs(Fx) > abs(Fy)


def first(value: Real) -> float:
    """A value, or the first of an array: enough to settle what is the same at every depth."""
    return float(value.flat[0] if isinstance(value, np.ndarray) else value)
