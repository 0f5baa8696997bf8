"""What a method finds: frozen checks and results, in N, mm, MPa and radians. Tension is positive.

Any text may be a `units.Message`, so views pass all of it through `units.localise`.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Literal, NamedTuple

from deepstm.by_value import ByValue
from deepstm.formula import TOLERANCE, Term
from deepstm.members import Member
from deepstm.model.geometry import Opening, Point
from deepstm.model.loads import Loading
from deepstm.model.reinforcement import Role
from deepstm.units import Dimension

Status = Literal["pass", "fail", "no-demand", "out-of-scope", "not-applicable"]
Category = Literal["strength", "scope", "detailing", "anchorage", "service"]
CheckPart = Literal["", "tie", "bearing", "back", "strut", "angle"]
NodeType = Literal["CCC", "CCT", "CTT"]


class Rule(Enum):
    """The kind of strut-and-tie check."""

    TIE = auto()
    BEARING = auto()
    BACK_FACE = auto()
    STRUT_FACE = auto()
    STRUT = auto()
    STRUT_FIT = auto()
    UNIFORM_BEARING = auto()
    PLAIN_CONCRETE = auto()
    MAXIMUM_SHEAR = auto()
    ANGLE = auto()
    GEOMETRY = auto()
    WEB_STEEL = auto()
    FLEXURAL_STEEL = auto()
    BAR_FIT = auto()
    ANCHORAGE = auto()
    UPLIFT = auto()
    CRACKING = auto()
    COLUMN_BEARING = auto()
    HANGERS = auto()
    MEMBER_RULE = auto()
    FIELD = auto()
    BURSTING = auto()
    SERVICE = auto()


class Subject(NamedTuple):
    """What a check is about: its rule, the role of the truss member or bars that it checks, and its nodes."""

    rule: Rule
    role: Role | None = None
    nodes: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Check(ByValue):
    """One clause: it holds if `demand` is at most `capacity`.

    For a minimum, the demand is what the code requires and the capacity is what is provided.
    """

    id: str
    title: str
    clause: str
    demand: float | None
    capacity: float
    dimension: Dimension = "force"
    category: Category = "strength"
    cure: str = ""
    """What would make it pass, if it does not."""
    combination: str | None = None
    part: CheckPart = ""
    node: str | None = None
    """The part of the truss that is checked, and the node at which it is."""
    demand_formula: Term | None = None
    capacity_formula: Term | None = None
    """Each formula is a named term whose value is the demand or the capacity."""
    subject: Subject | None = None
    """For a strut-and-tie check, its rule, role and nodes. Logic reads this; the title is for people only."""
    advisory: bool = False
    """Whether a shortfall only warns, as a detailing shortfall does in a member that is already built."""
    binding: bool = False
    """Whether a service check decides the verdict, as it does under a limit that the user gave."""
    place: tuple[Point, ...] = ()
    """Where it is on the elevation: a point, or the two ends of a line. Empty if it has no one place."""

    @property
    def ratio(self) -> float | None:
        """Demand over capacity; infinite where nothing is provided."""
        if self.demand is None:
            return None
        if self.capacity > 0:
            return self.demand / self.capacity
        return math.inf if self.demand > 0 else 0.0

    @property
    def status(self) -> Literal["pass", "fail", "warning", "no-demand"]:
        """A service check only warns, unless it is binding."""
        ratio = self.ratio
        if ratio is None:
            return "no-demand"
        if ratio <= 1 + TOLERANCE:
            return "pass"
        return "warning" if self.advisory or (self.category == "service" and not self.binding) else "fail"


class Omission(NamedTuple):
    """A check that was not made, and why. An omitted `strength` check prevents a pass."""

    what: str
    why: str
    category: Category = "strength"


class Quantity(NamedTuple):
    """A further value worth showing. `key` is its name in JSON."""

    key: str
    label: str
    value: float | str
    dimension: Dimension = ""


class FaceResult(NamedTuple):
    """A face of a nodal zone: its width, the force on it, and its utilisation if it has a check of its own."""

    rule: Rule
    width: float
    force: float
    ratio: float | None
    way: Point = (0.0, 0.0)
    """For the face of a strut: the unit vector along the strut, away from the node."""
    plate: float = 0.0
    """The length of the plate that the strut bears on."""
    bars: tuple[int, ...] = ()
    """The struts that are resolved into its force, by their places in the truss's `bars`."""
    with_chord: bool = False
    """Whether this face repeats another strut's, with the adjacent chord's force resolved into it as well."""


class PlateZone(NamedTuple):
    """The nodal zone behind a plate. `inward` is the unit vector from the plate into the concrete."""

    length: float
    depth: float
    inward: Point
    faces: tuple[FaceResult, ...]


class NodeResult(NamedTuple):
    """A node. `zone` is the outline of its nodal zone, empty for a smeared node."""

    id: str
    x: float
    y: float
    type: NodeType
    zone: tuple[Point, ...] = ()
    ratio: float | None = None
    plated: PlateZone | None = None


class BarResult(NamedTuple):
    """A strut or tie, with its width at each end where that is known, and its greatest utilisation."""

    start: str
    end: str
    force: float
    widths: tuple[float | None, float | None] = (None, None)
    ratio: float | None = None
    shared: bool = False
    """Whether `ratio` belongs to a node face that other struts also bear on, and not to this strut alone."""


class NodeForce(NamedTuple):
    """A load or a reaction. `plate` is the length of its bearing."""

    node: str
    Fx: float
    Fy: float
    plate: float | None = None


class TrussResult(NamedTuple):
    """A truss in equilibrium under its `loads` and `reactions`, and the concrete around it."""

    nodes: tuple[NodeResult, ...]
    bars: tuple[BarResult, ...]
    loads: tuple[NodeForce, ...]
    reactions: tuple[NodeForce, ...]
    outline: tuple[Point, ...] = ()
    openings: tuple[Opening, ...] = ()
    voids: tuple[tuple[Point, ...], ...] = ()
    """The openings that are not rectangles."""


class Reactions(NamedTuple):
    """What each support does to the member: its upward force, its force to the right, and its anticlockwise moment."""

    up: tuple[float, ...]
    along: tuple[float, ...]
    turning: tuple[float, ...]


class Combination(NamedTuple):
    """A load combination, with its greatest strength ratio, its reactions from left to right, and its truss.

    One that gives no peak effect is not checked in full, and so has no ratio and no truss.
    """

    name: str
    ratio: float | None
    reactions: tuple[float, ...]
    truss: TrussResult | None = None

    @property
    def checked(self) -> bool:
        """Whether it was checked in full, by a truss or by a stress field."""
        return self.truss is not None or self.ratio is not None


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Result(ByValue):
    """One method's answer for one member."""

    method: str
    status: Status
    Vn: float | None = None
    phi_Vn: float | None = None
    ratio: float | None = None
    """Demand over design capacity."""
    load_factor: float | None = None
    """The factor by which all the loads could grow before a strength check fails."""
    governs: str | None = None
    governing: str | None = None
    """The id of the strength check that `governs` names."""
    reason: str | None = None
    """Why it is `not-applicable` or `out-of-scope`."""
    checks: tuple[Check, ...] = ()
    cures: tuple[str, ...] = ()
    """Recommended changes. Each was tried, and on its own gives the strength that is lacking."""
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    not_checked: tuple[Omission, ...] = ()
    quantities: tuple[Quantity, ...] = ()
    truss: TrussResult | None = None
    """The truss of the worst combination with all the loads on; with no demand, that at the design strength."""
    combinations: tuple[Combination, ...] = ()
    loading: tuple[Loading, Reactions] | None = None
    """The factored loads that govern, with the reactions to them."""
    reactions: tuple[Reactions, ...] = ()
    """The vertical and horizontal reactions and the support moments, for each of the `combinations`."""
    interval: tuple[float, float] | None = None
    curve: tuple[Point, ...] = ()
    """The load-deflection curve, as pairs of deflection and shear."""
    free_chord: Role | None = None
    """The chord of the governing truss whose depth was chosen for the greatest strength."""
    unreinforced: frozenset[Role] = frozenset()
    """The roles of the ties for which no steel is given."""
    decides: bool = False
    """Whether a stress field may give the verdict in place of the truss, where that is asked for."""
    field: object | None = None
    """The continuum solution behind the result, for plots and VTK files."""


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Assessment(ByValue):
    """A member, every method's result for it, and the one result that gives the verdict."""

    member: Member
    code: str
    deciding: Result
    results: tuple[Result, ...]

    @property
    def verdict(self) -> Status:
        """The status under the chosen code."""
        return self.deciding.status

    @property
    def complete(self) -> bool:
        """Whether the deciding code's result leaves nothing not checked."""
        return not self.deciding.not_checked and self.verdict != "not-applicable"

    @property
    def adequate(self) -> bool:
        """False where a demand was given and the member is not shown to carry it."""
        return self.verdict == "pass" or not self.member.has_demand


def _is_detailing(check: Check) -> bool:
    """Bursting steel holds a strut together under its load, so no member may go without it."""
    return check.category == "detailing" and not (check.subject and check.subject.rule is Rule.BURSTING)


def as_built(checks: Iterable[Check]) -> list[Check]:
    """The checks of a member that is already built: detailing only warns, and no more steel is recommended."""
    return [
        replace(each, advisory=each.advisory or _is_detailing(each), cure="")
        if each.advisory or each.category in ("strength", "detailing")
        else each
        for each in checks
    ]


def judge(
    checks: Iterable[Check], not_checked: Iterable[Omission] = (), *, has_demand: bool, in_scope: bool = True
) -> Status:
    """The status that a set of checks earns."""
    failed = [check for check in checks if check.status == "fail"]
    # A member that lifts off fails, whatever truss is drawn in it.
    lifts = any(check.subject and check.subject.rule is Rule.UPLIFT for check in failed)
    if not in_scope or (any(check.category == "scope" for check in failed) and not lifts):
        return "out-of-scope"
    if not has_demand:
        return "no-demand"
    if failed:
        return "fail"
    return "not-applicable" if any(omission.category == "strength" for omission in not_checked) else "pass"
