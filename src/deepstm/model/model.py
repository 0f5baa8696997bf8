"""The model that is analysed. Any input that a member lacked has been assumed, or refused, in making it."""

from itertools import pairwise
from typing import Literal, NamedTuple

from deepstm.formula import Real, Truth, at_least
from deepstm.model.cases import LoadCase, LoadFactors
from deepstm.model.fe_options import FeOptions
from deepstm.model.geometry import Elevation, Line, Point, Segment, direction, holds, part_way
from deepstm.model.loads import Bearing, Force, Loading, Strip, combined
from deepstm.model.reinforcement import Bar, Reinforcement, Role
from deepstm.units import System

WeightClass = Literal["normal", "sand-lightweight", "all-lightweight"]
StrutKind = Literal["boundary", "interior", "tension-zone"]
TieStrain = Literal["full", "half", "yield"]
StrutLimit = Literal["formula", "steps"] | float
"""Which rule gives ν under EN 1992-1-1:2023; a number is the strain ε1."""
TrussForm = Literal["auto", "direct", "two-panel"]
MemberType = Literal["deep-beam", "wall", "cap", "corbel", "dapped-end", "pile-cap"]
CombinationRule = Literal["6.10", "6.10ab"]
CrackControl = Literal["minor", "moderate", "strong"]
Condition = Literal["good", "satisfactory", "fair", "poor"]

LAMBDA: dict[WeightClass, float] = {"normal": 1.0, "sand-lightweight": 0.85, "all-lightweight": 0.75}
UNIT_WEIGHT = 23.6e-6
"""The weight of reinforced concrete, in N/mm³: 150 pcf."""
SECTIONS = tuple(step / 24 for step in range(25))
"""The fractions of a length at which the concrete's thickness is sampled."""
ARCHING = 2.0
"""A uniform load arches to nodes that are no farther apart than this many depths of the concrete beneath it."""


class Thickening(NamedTuple):
    """A part of the concrete that has another thickness, such as a ledge, a flange or a column; in mm."""

    outline: tuple[Point, ...]
    b: float


class Concrete(NamedTuple):
    """The concrete's shape, thickness `b` and material. `d` is the effective depth that the code's rules use."""

    elevation: Elevation
    b: float
    d: float
    fc: float
    weight_class: WeightClass = "normal"
    Ec: float | None = None
    unit_weight: float | None = None
    zones: tuple[Thickening, ...] = ()

    def thickness_at(self, point: Point) -> float:
        """The thickness at a point. Where zones overlap, the last counts."""
        return next((zone.b for zone in reversed(self.zones) if holds(zone.outline, point)), self.b)

    def web_at(self, x: float) -> float:
        """The least thickness on a vertical section."""
        parts = self.elevation.column(x) if self.zones else ()
        heights = (low + (high - low) * share for low, high in parts for share in SECTIONS[1:-1])
        return min((self.thickness_at((x, y)) for y in heights), default=self.b)

    def thickness_along(self, axis: Segment, width: float) -> float:
        """The least mean thickness of any section across a band of this width.

        The force lies on the axis, so the thicker side of the band counts no more than the thinner.
        """
        ux, uy = direction(axis)
        sections = (part_way(axis, share) for share in SECTIONS)
        offsets = [width * (part + 0.5) / 10 for part in range(5)]
        return min(
            sum(
                min(self.thickness_at((x - side * uy, y + side * ux)) for side in (off, -off))
                for off in offsets
            )
            / 5
            for x, y in sections
        )

    @property
    def lam(self) -> float:
        """λ, the factor for lightweight concrete."""
        return LAMBDA[self.weight_class]


class Flange(NamedTuple):
    """A slab at the top of a beam: its whole width, with the web's, and its thickness, in mm."""

    width: float
    thickness: float


class Prism(NamedTuple):
    """A straight beam of one depth, from the origin, and what is asked of its truss."""

    length: float
    h: float
    bottom: float
    top: float
    """`bottom` and `top` run from each face to the centroid of its bars, or to where they would be."""
    tie_height: float | None = None
    top_depth: float | None = None
    form: TrussForm = "auto"
    symmetric: bool = False
    """Whether it stands for one shear span, whose two halves share their checks."""
    ends_known: bool = True
    flange: Flange | None = None


class GivenMember(NamedTuple):
    """A strut or tie of a given truss, between two nodes by number."""

    start: int
    end: int
    bar: Bar | None
    width: float | None
    strut: StrutKind | None


class GivenTruss(NamedTuple):
    """The shape of a truss that is not left to a generator: each node's id, x and y, and its members."""

    nodes: tuple[tuple[str, float, float], ...]
    members: tuple[GivenMember, ...]
    volumes: tuple[tuple[Bearing, float], ...] = ()
    """The concrete whose weight each node carries."""


class Bracket(NamedTuple):
    """A corbel on the right of a column whose face is at x = 0. Its soffit meets that face at y = 0."""

    h: float
    column: float


class Plane(NamedTuple):
    """Concrete of any outline, whose truss is yet to be found. `volumes` is the concrete over each unit length of x."""

    volumes: tuple[Strip, ...]


class Options(NamedTuple):
    """Choices that the codes, or the analysis, leave open."""

    units: System = "SI"
    tie_strain: TieStrain = "full"
    strain_at_demand: bool = False
    """Whether a tie that softens a strut is strained by the given load, and not by that at which the strut fails."""
    gamma_c: float | None = None
    gamma_s: float | None = None
    alpha_cc: float | None = None
    strut_limit: StrutLimit = "formula"
    live_patterns: bool = True
    fe: FeOptions = FeOptions()
    member: MemberType | None = None
    """The kind of member whose detailing rules apply; by default a deep beam."""
    combinations: tuple[LoadFactors, ...] = ()
    """The user's own combinations, which replace the code's."""
    combination_rule: CombinationRule = "6.10"
    psi0: float | None = None
    psi0_snow: float | None = None
    field_mesh: int | None = None
    psi2: float | None = None
    crack_control: CrackControl = "moderate"
    crack_limit: float | None = None
    """The widest crack that is allowed. With one, the checks of the ties in service decide the verdict."""
    existing: bool = False
    """Whether it is already built, so that a shortfall of detailing warns, and lowers whatever strength it lowers."""
    condition: Condition | None = None
    system_factor: float | None = None
    short_chords: bool = False
    """Whether chords that are given by their area may be too short, and so count only as far as they are developed."""


class Model(NamedTuple):
    """A member, ready to be analysed. A prism's supports run from left to right."""

    concrete: Concrete
    steel: Reinforcement
    supports: tuple[Bearing, ...]
    cases: tuple[LoadCase, ...]
    shape: Prism | Plane | GivenTruss | Bracket
    options: Options
    assumptions: tuple[str, ...] = ()

    @property
    def prism(self) -> Prism:
        """The shape, for an analysis that takes only a straight beam of one depth."""
        if not isinstance(self.shape, Prism):
            raise TypeError("this analysis needs a straight beam of one depth")
        return self.shape

    @property
    def clear_cover(self) -> float:
        """The cover that is given, or else the usual one."""
        return self.steel.cover or usual_cover(self.depth)

    @property
    def depth(self) -> float:
        """The overall depth or, for a user's truss, the effective depth."""
        if isinstance(self.shape, Plane):
            return self.concrete.elevation.bounds[3] - self.concrete.elevation.bounds[1]
        return self.concrete.d if isinstance(self.shape, GivenTruss) else self.shape.h

    @property
    def is_indeterminate(self) -> bool:
        """Whether statics leaves a choice of vertical reactions or fixing moments."""
        return sum(1 + (each.fix == "fixed") - (each.fix == "roller-x") for each in self.supports) > 2

    def case_loading(self, case: LoadCase, unit_weight: float = UNIT_WEIGHT) -> Loading:
        """A case's loads, with any self-weight. That lies on the top face, and openings do not lighten a beam."""
        if not case.self_weight:
            return case.loading
        density, b = self.concrete.unit_weight or unit_weight, self.concrete.b
        if isinstance(self.shape, GivenTruss):
            weights = (Force(at, 0.0, -density * volume) for at, volume in self.shape.volumes)
            return case.loading._replace(forces=(*case.loading.forces, *weights))
        if isinstance(self.shape, Plane):
            strips = (each._replace(intensity=density * each.intensity) for each in self.shape.volumes)
            return case.loading._replace(strips=(*case.loading.strips, *strips))
        width, thickness = self.prism.flange or (b, 0.0)
        weight = Strip(0.0, self.prism.length, density * (b * self.prism.h + (width - b) * thickness))
        return case.loading._replace(strips=(*case.loading.strips, weight))

    def loading(self, factors: LoadFactors, unit_weight: float = UNIT_WEIGHT) -> Loading:
        """All the loads of a combination."""
        acting = ((factors.on(case), case) for case in self.cases)
        return combined((factor, self.case_loading(case, unit_weight)) for factor, case in acting if factor)

    @property
    def flange_reach(self) -> float:
        """The width of a beam's flange that works on each side of its web, within every code's effective width."""
        (width, thickness), places = (
            self.prism.flange or (self.concrete.b, 0.0),
            [each.x for each in self.supports],
        )
        span = min((right - left for left, right in pairwise(places)), default=0.0) * (
            0.7 if places[2:] else 1.0
        )
        return min((width - self.concrete.b) / 2, 6 * thickness, span / 10)

    def width_at(self, y: float) -> float:
        """The width of a beam's section at a height: the flange's or the web's."""
        width, thickness = self.prism.flange or (0.0, 0.0)
        return width if y > self.prism.h - thickness else self.concrete.b

    def chord_line(self, bar: Bar) -> Line:
        """The line of a beam's bar or, for one of the bottom or the top bars, that of their common centroid."""
        line, prism = Line.between(*bar.path), self.prism
        return line._replace(
            place={Role.BOTTOM: prism.bottom, Role.TOP: prism.h - prism.top}.get(bar.role, line.place)
        )


def usual_cover(depth: float) -> float:
    """40 mm; less in proportion in a member under 1 m deep."""
    return 40.0 * min(depth / 1000, 1.0)


def is_deep(h: Real, load_to_support_face: Real, clear_span: Real) -> Truth:
    """Whether the clear span is at most 4h, or a load lies within 2h of a support's face.

    That is ACI's definition (318-08 §11.7.1), which serves here under every code.
    """
    return at_least(4 * h, clear_span) | at_least(2 * h, load_to_support_face)
