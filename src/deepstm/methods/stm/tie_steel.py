"""The steel that a beam really has along each tie of a laid-out truss."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from deepstm.members import Beam, ExtraTie, Truss
from deepstm.members.bars import largest_diameter
from deepstm.methods.stm.beam_rules import top_bar_depth
from deepstm.truss.layout.stations import clear_cover
from deepstm.truss.model import Steel
from deepstm.truss.statics import Forces
from deepstm.units import Message

ON_LINE = 10.0
"""Bars whose centroid is within this of a tie's axis are that tie's, in mm."""


class Line(NamedTuple):
    """A level or upright line: its y or x, and where it starts and ends."""

    level: bool
    place: float
    start: float
    end: float

    @classmethod
    def between(cls, x1: float, y1: float, x2: float, y2: float) -> "Line":
        """From its two ends."""
        level = abs(y2 - y1) < abs(x2 - x1)
        start, end = sorted((x1, x2) if level else (y1, y2))
        return cls(level, y1 if level else x1, start, end)

    def ends(self) -> tuple[float, float, float, float]:
        """x1, y1, x2 and y2."""
        _, place, start, end = self
        return (start, place, end, place) if self.level else (place, start, place, end)

    def described(self) -> str:
        """In words."""
        return Message("from ({:length}, {:length}) to ({:length}, {:length})", *self.ends())


class Tie(NamedTuple):
    """A tie by its number among the truss's bars, with the width of its band."""

    number: int
    line: Line
    band: float
    force: float
    main: bool
    topmost: bool
    """Whether no part of the truss passes above it."""


class Part(NamedTuple):
    """Some of a tie's steel."""

    source: str
    area: float
    fy: float


def ties_of(beam: Beam, truss: Truss, forces: Forces) -> list[Tie]:
    """Every tie. The `main` ones lie on the beam's bottom bars."""
    assert beam.h is not None and beam.d is not None
    places = {node.id: (node.x, node.y) for node in truss.nodes}
    found = []
    for number, (bar, force) in enumerate(zip(truss.bars, forces.bars, strict=True)):
        if force > 0:
            line = Line.between(*places[bar.start], *places[bar.end])
            main = line.level and math.isclose(line.place, beam.h - beam.d, abs_tol=1e-3)
            topmost = not any(
                max(y1, y2) > line.place + ON_LINE
                and min(x1, x2) < line.end - 1e-3
                and max(x1, x2) > line.start + 1e-3
                for (x1, y1), (x2, y2) in ((places[each.start], places[each.end]) for each in truss.bars)
            )
            found.append(Tie(number, line, bar.width or 0.0, force, main, topmost))
    return found


def line_of(extra: ExtraTie) -> Line:
    """Where extra bars lie."""
    return Line.between(extra.x1, extra.y1, extra.x2, extra.y2)


def idle_width(beam: Beam) -> float:
    """The cover on both sides of a band, where no web steel is counted."""
    return 2 * clear_cover(beam)


def parts(beam: Beam, tie: Tie) -> Iterator[Part]:
    """The main bars; or the top bars and web steel in the tie's band. Then extra bars that span its length."""
    assert beam.h is not None and beam.fy is not None
    line = tie.line
    if tie.main:
        yield Part("As", beam.As or 0.0, beam.fy)
    else:
        # Top bars above the axis count only over a hogging tie, where their lever arm is the greater.
        above = beam.h - top_bar_depth(beam) - line.place
        if beam.As_top and line.level and -ON_LINE <= above < (tie.band / 2 if tie.topmost else ON_LINE):
            yield Part("As_top", beam.As_top, beam.fy)
        ratio, spacing, fy = (
            (beam.rho_h, beam.sh, beam.fyh) if line.level else (beam.rho_v, beam.sv, beam.fyv)
        )
        band = max(tie.band - idle_width(beam), 0.0)
        band = spacing * math.floor(band / spacing + 1e-9) if spacing else band
        if ratio and band:
            yield Part(Message("web steel over {:length}", band), ratio * beam.b * band, fy or beam.fy)
    for number, extra in enumerate(beam.extra_ties, 1):
        own = line_of(extra)
        spans = own.start <= line.start + 1e-3 and own.end >= line.end - 1e-3
        if own.level == line.level and abs(own.place - line.place) <= min(ON_LINE, tie.band / 2) and spans:
            yield Part(f"extra tie {number}", extra.As, extra.fy or beam.fy)


def steel_of(beam: Beam, tie: Tie) -> Steel:
    """All of a tie's parts as one, of their whole area and their mean strength."""
    found = list(parts(beam, tie))
    area = sum(part.area for part in found)
    fy = sum(part.area * part.fy for part in found) / area if area else beam.fy
    return Steel(area, fy, largest_diameter(beam.bars, beam.bar_diameter) if tie.main else None)


def lacking(beam: Beam, tie: Tie, factor: float) -> float:
    """The further area of the beam's own grade that a tie needs, where its design strength is `factor` As fy."""
    assert beam.fy is not None
    return (tie.force / factor - sum(part.area * part.fy for part in parts(beam, tie))) / beam.fy


def account(beam: Beam, tie: Tie, label: str) -> str:
    """What a tie is made of, as a sentence."""
    found = [Message("{}, {:area}", part.source, part.area) for part in parts(beam, tie)]
    listed = Message("; ".join(["{}"] * len(found)), *found) if found else "no steel"
    return Message("The {}, {}, has {}.", label, tie.line.described(), listed)
