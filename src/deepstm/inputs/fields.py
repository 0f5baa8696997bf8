"""Every input key, defined once. Reading, validation, writing, the schema and the docs all follow this."""

from typing import Any, Literal, NamedTuple, get_args

from deepstm.inputs import limits
from deepstm.members import Beam, Joint, Kind, TrussSupport
from deepstm.members.base import Analysis
from deepstm.members.joint import BEAM_YIELD
from deepstm.members.loads import LoadedFace
from deepstm.members.region import RegionFixity
from deepstm.members.reinforcement import BarEnding
from deepstm.model.cases import CASE_TYPES, FACTORED
from deepstm.model.fe_options import CompressionLaw, CrushingLaw, FractureLaw, TensionLaw
from deepstm.model.loads import BeamFixity
from deepstm.model.model import (
    CombinationRule,
    Condition,
    CrackControl,
    MemberType,
    StrutKind,
    TieStrain,
    WeightClass,
)
from deepstm.model.reinforcement import Anchorage, TieAnchorage
from deepstm.units import Dimension, System

FORMAT = 1
Values = dict[str, Any]
"""Input keys with their values in internal units. Steel is an area or a tuple of `Bars`, and a list is a
tuple of further `Values`."""


class Bounds(NamedTuple):
    """A value outside `least` to `most` is refused. A bare number outside `low` to `high` is doubted."""

    least: float
    low: float
    high: float
    most: float
    zero: bool = False
    """Whether 0 is allowed as well."""


class Field(NamedTuple):
    """An input key."""

    key: str
    doc: str
    type: Literal[
        "number", "ratio", "count", "steel", "text", "choice", "flag", "keys", "list", "ends", "size", "point"
    ]
    dimension: Dimension = ""
    bounds: Bounds = Bounds(0, 0, 0, 0)
    choices: tuple[Any, ...] = ()
    """The choices; or, for a quantity, the words that may stand in place of a number."""
    entry: tuple["Field", ...] = ()
    """The keys of one entry of a list."""
    needs: tuple[str, ...] = ()
    """The keys that every entry must have."""
    short: tuple[str, ...] = ()
    """The keys whose values alone may stand for an entry, in order: `[0, 900]`, `pin`."""
    named_by: str = ""
    """The key under whose value an entry may be filed, in a mapping that stands for the list."""
    most: int = limits.LIST_ITEMS
    """The most entries that a list may have. If that is 1, the entry is written alone, and not as a list."""

    @property
    def numeric(self) -> bool:
        """Whether its value is a quantity."""
        return self.type in ("number", "ratio", "count", "steel")


_FAR = 1e6
_WIDTH = Bounds(10, 50, 5_000, 1e5)
_DEPTH = Bounds(20, 125, 12_000, 1e5)
_SPAN = Bounds(20, 50, 2e5, _FAR)
_PART = Bounds(5, 25, 5_000, 1e5)
_SMALL = Bounds(1.5, 3, 65, 1_000)
_COVER = Bounds(3, 10, 300, 5_000)
_SPACING = Bounds(5, 35, 1_500, 1e5, zero=True)
_PLACE = Bounds(0, 0, _FAR, _FAR)
_COORDINATE = Bounds(-_FAR, -_FAR, _FAR, _FAR)
_STEEL = Bounds(10, 25, 1e6, 1e8)
_WEB_STEEL = Bounds(2, 6, 1e5, 1e7, zero=True)
_WEB_RATIO = Bounds(1e-6, 1e-4, 0.04, 0.1, zero=True)
_YIELD = Bounds(140, 200, 1_300, 2_100)
_LOAD = Bounds(0, 0, 1e13, 1e13)
_FORCE = Bounds(-1e13, -1e13, 1e13, 1e13)
_MEASURED = Bounds(1, 1, 1e13, 1e13)
_CONCRETE = Bounds(3, 10, 130, 200)
_SHARE = Bounds(0, 0, 1, 1)
_FACTOR = Bounds(1, 1, 2, 3)


def _length(key: str, doc: str, bounds: Bounds = _PART) -> Field:
    return Field(key, doc, "number", "length", bounds)


def _force(key: str, doc: str, bounds: Bounds = _LOAD) -> Field:
    return Field(key, doc, "number", "force", bounds)


def _stress(key: str, doc: str, bounds: Bounds = _YIELD) -> Field:
    return Field(key, doc, "number", "stress", bounds)


def _steel(key: str, doc: str, bounds: Bounds = _STEEL) -> Field:
    return Field(key, doc, "steel", "area", bounds)


def _corners(key: str, doc: str) -> Field:
    return Field(key, doc, "list", entry=_POINT, needs=("x", "y"), short=("x", "y"))


def _choice(key: str, doc: str, literal: Any) -> Field:
    """The choices are those of a `Literal` type, which may be optional."""
    options = get_args(literal)
    return Field(key, doc, "choice", choices=get_args(options[0]) or options)


KIND = _choice("kind", "What it is; inferred from the other keys if absent", Kind)
UNITS = _choice("units", "How bare numbers are read; default `SI`", System)
COMMON = (
    KIND,
    Field("name", "Its name; default the file's", "text"),
    Field("series", "The group that `compare` counts it in", "text"),
    Field("project", "Project, for reports", "text"),
    Field("author", "Author, for reports", "text"),
    Field("job_no", "Job number, for reports", "text"),
    Field("revision", "Revision of the calculation, for reports", "text"),
    Field("checker", "Who checks the calculation, for reports", "text"),
    UNITS,
    Field("code", "The design code that gives the verdict", "text"),
    _stress("fc", "Cylinder strength of the concrete, f′c or fck", _CONCRETE),
    _choice("concrete", "Weight class of the concrete; default `normal`", WeightClass),
    _stress("Ec", "Elastic modulus of the concrete", Bounds(2_000, 8_000, 70_000, 100_000)),
    _force("V_exp", "Shear at failure in a test", _MEASURED),
    Field(
        "existing",
        "Whether it is already built, so that shortfalls of detailing only warn; default `false`",
        "flag",
    ),
    Field("assumed", "Keys whose values are assumptions, which every output flags", "keys"),
    Field("notes", "Free text", "text"),
)

_OPENING = (
    _length("x", "Left edge, from the beam's left end", _COORDINATE),
    _length("y", "Lower edge, above the soffit", _COORDINATE),
    _length("width", "Horizontal size", _PART._replace(high=5e4)),
    _length("height", "Vertical size", _PART._replace(high=5e4)),
)
STRUT_AND_TIE = (
    _length("b", "Width of the web; a truss's thickness", _WIDTH),
    _length("d", "Effective depth: top face to the centroid of the main steel", _DEPTH),
    _stress("fy", "Yield strength of the main steel"),
    _stress(
        "Es",
        "Modulus of the steel; default 200,000 MPa",
        Bounds(30_000, 150_000, 230_000, 400_000),
    ),
    Field("rho_v", "Vertical web steel, Av/(b sv)", "ratio", bounds=_WEB_RATIO),
    _steel("Av", "All the legs of one stirrup; in place of `rho_v`, and needs `sv`", _WEB_STEEL),
    _length("sv", "Spacing of the stirrups", _SPACING),
    _stress("fyv", "The stirrups' yield strength; default `fy`", _YIELD._replace(zero=True)),
    Field("rho_h", "Horizontal web steel, Avh/(b sh)", "ratio", bounds=_WEB_RATIO),
    _steel(
        "Avh", "One layer of horizontal web bars, both faces; in place of `rho_h`, and needs `sh`", _WEB_STEEL
    ),
    _length("sh", "Spacing of the horizontal web bars", _SPACING),
    _stress("fyh", "The horizontal web bars' yield strength; default `fy`", _YIELD._replace(zero=True)),
    _choice(
        "tie_strain",
        "The tie's strain that softens a strut in AASHTO 2008 and CSA; default `full`",
        TieStrain,
    ),
    _choice("anchorage", "How the main bars end", Anchorage),
    _length("cover", "Clear cover to the main bars, at their sides and ends", _COVER),
    _length("bar_diameter", "Diameter of the main bars; in a beam, default the largest in `As`", _SMALL),
    _length("bar_spacing", "Spacing of the main bars in a layer, centre to centre"),
    Field("epoxy", "Whether the main bars are epoxy-coated; default `false`", "flag"),
    Field("gamma_c", "Eurocode 2's factor on concrete; default 1.5", "number", bounds=_FACTOR),
    Field("gamma_s", "Eurocode 2's factor on steel; default 1.15", "number", bounds=_FACTOR),
    Field(
        "alpha_cc",
        "Eurocode 2's long-term factor; default 1. Under `ec2-2023`, ktc; default 0.85",
        "number",
        bounds=Bounds(0.5, 0.8, 1, 1),
    ),
    Field(
        "strut_steps",
        "Under `ec2-2023`: whether a strut's ν goes by steps of its angle; default `false`",
        "flag",
    ),
    Field(
        "eps_1",
        "Under `ec2-2023`: the principal tensile strain at the struts, which then gives their ν",
        "number",
        bounds=Bounds(0.001, 0.002, 0.02, 0.05),
    ),
)
_CASE = (
    Field("name", "Its name", "text"),
    Field("type", "Its type; default its name", "choice", choices=(*CASE_TYPES, FACTORED)),
    Field("group", "Cases in the same group are alternatives: one acts at a time", "text"),
)
_COMBINATION = (Field("name", "Its name", "text"), Field("factors", "As in `1.2D + 1.0E + 0.5L`", "text"))
BEAM_AND_TRUSS = (
    _choice("member", "The type of member, for its detailing rules; default `deep-beam`", MemberType),
    Field("openings", "Rectangular holes", "list", entry=_OPENING, needs=("x", "y", "width", "height")),
)
LOAD_CASES = (
    Field(
        "cases",
        "By name: `{truck-left: {type: LL, group: trucks}}`",
        "list",
        entry=_CASE,
        needs=("name",),
        short=("type",),
        named_by="name",
    ),
    Field(
        "combinations",
        'In place of the code\'s: `["1.2D + 1.6L"]`, or `{name: {case: factor}}`',
        "list",
        entry=_COMBINATION,
        needs=("factors",),
        short=("factors",),
        named_by="name",
    ),
    _choice(
        "combination_rule",
        "Eurocode 2's Eq. 6.10, the default, or the worse of 6.10a and 6.10b",
        CombinationRule,
    ),
    Field(
        "psi0",
        "Eurocode 2's ψ0 for imposed load; default 0.7. Under AS 3600, ψc and ψE",
        "number",
        bounds=_SHARE,
    ),
    Field("psi0_snow", "Eurocode 2's ψ0 for snow; default 0.5", "number", bounds=_SHARE),
    Field(
        "psi2",
        "Eurocode 2's ψ2 for imposed load, for crack widths; default 0.3, or 0.8 if `psi0` is over 0.7",
        "number",
        bounds=_SHARE,
    ),
    _choice("crack_control", "How narrow cracks must be in service; default `moderate`", CrackControl),
    _length(
        "crack_limit",
        "The widest crack allowed, which makes the service checks decide",
        Bounds(0.02, 0.05, 0.6, 1),
    ),
    Field("self_weight", "Whether to add its own weight as dead load; default `false`", "flag"),
    Field(
        "live_patterns",
        "Whether live load is also tried span by span and load by load; default `true`",
        "flag",
    ),
    Field(
        "unit_weight",
        "For `self_weight`; default 23.6 kN/m³ (150 pcf), or 25 in Eurocode 2",
        "number",
        "unit_weight",
        Bounds(5e-6, 12e-6, 30e-6, 65e-6),
    ),
    _choice("condition", "As inspected, for AASHTO's condition factor φc; default `good`", Condition),
    Field("system_factor", "AASHTO's φs for a rating; default 1", "number", bounds=Bounds(0.85, 0.85, 1, 1)),
)

_POINT = (_length("x", "To the right", _COORDINATE), _length("y", "Upward", _COORDINATE))
_REBAR = (
    _steel("bars", "One layer of main bars"),
    _length("y", "Height of the bars' centres; in a beam, above the soffit", _PLACE),
    _corners("path", "In place of `y`, the corners of the line that the bars follow: `[[x, y], ...]`"),
    Field(
        "ends",
        "How both ends are anchored, or `[first, last]`; default `anchorage` at a face, else `straight`",
        "ends",
        choices=get_args(BarEnding),
    ),
    _steel(
        "stirrups",
        "Closed stirrups, counting all the legs, with their spacing: `2 T12 @ 200`",
        _WEB_STEEL._replace(zero=False),
    ),
    _steel(
        "horizontal",
        "Horizontal web bars, counting both faces, with their spacing",
        _WEB_STEEL._replace(zero=False),
    ),
    _length(
        "spacing",
        "Spacing of the stirrups or web bars, if it is not written with them",
        _SPACING._replace(zero=False),
    ),
    _length("from", "Where they start, from the left end; for web bars, a height", _PLACE),
    _length("to", "Where they end", _PLACE),
    _stress("fy", "Their yield strength; default the beam's"),
)
_FLANGE = (
    _length(
        "width", "Its whole width, with the web's; also spelt `bf` beside `b`", _WIDTH._replace(high=2e4)
    ),
    _length("thickness", "Its thickness; also spelt `hf`"),
)

_EXTRA_TIE = (
    _length("x1", "One end of the bars' centroid, from the beam's left end", _PLACE),
    _length("y1", "That end, above the soffit", _PLACE),
    _length("x2", "The other end, from the beam's left end", _PLACE),
    _length("y2", "That end, above the soffit", _PLACE),
    _steel("As", "All the bars on that line"),
    _stress("fy", "Their yield strength; default the beam's"),
    _choice(
        "anchorage", "How they end; default as the main bars do, unless those have a plate", TieAnchorage
    ),
)
_WEB_BAR_DIAMETER = _length(
    "web_bar_diameter", "Diameter of the web bars; default that in `Av`, else in `Avh`", _SMALL
)
SECTION = (
    _length("h", "Overall depth", _DEPTH),
    _steel("As", "Main tension steel, at the bottom"),
    Field(
        "rho_l", "Main steel ratio, As/(b d); in place of `As`", "ratio", bounds=Bounds(1e-5, 5e-4, 0.12, 0.2)
    ),
    _steel("As_top", "Top steel", _STEEL._replace(zero=True)),
    _length("d_top", "Top face to the centroid of the top steel", _PART._replace(low=15, zero=True)),
    _WEB_BAR_DIAMETER,
    _length("aggregate", "Largest size of aggregate", _SMALL._replace(most=200)),
    _choice("truss", "The model of a shear span; default `auto`", Beam.__annotations__["truss"]),
    _length(
        "top_depth", "Depth of the compression chord; default whatever is strongest", _PART._replace(low=15)
    ),
    _length("tie_height", "Height of the tie zone; default 2(h − d)"),
    Field("reinforcement", "Bars and stirrups as they are detailed", "list", entry=_REBAR),
    Field("flange", "A slab at the top", "list", entry=_FLANGE, needs=("width", "thickness"), most=1),
    Field(
        "extra_ties",
        "Horizontal or vertical bars that carry load round `openings`",
        "list",
        entry=_EXTRA_TIE,
        needs=("x1", "y1", "x2", "y2", "As"),
    ),
)
SHEAR_SPAN = (
    _length("a", "Shear span: centre of support to centre of load", _SPAN),
    _length("span", "Span between the centres of the supports", _SPAN),
    _choice(
        "loading", "Default `central` if `span` is 2a, else `two-point`", Beam.__annotations__["loading"]
    ),
    _length("support_plate", "Length of the support's bearing, along the span"),
    _length("load_plate", "Length of the load's bearing, along the span"),
    _length("support_width", "Breadth of the support's bearing; default `b`"),
    _length("load_width", "Breadth of the load's bearing; default `b`"),
    _length("overhang", "Centre of the support to the end of the beam", _PART._replace(high=5e4)),
    _force("Vu", "Factored shear"),
)

_BEARING = (_length("plate", "Length of the bearing"), _length("width", "Its breadth; default `b`"))
_NAME = Field("name", "What it is called on the drawings", "text")
_COLUMN = Field(
    "column",
    "In place of `plate` and `width`: `600x400`, along the beam first, or `600 dia`",
    "size",
    "length",
    _PART,
)
_COLUMN_FC = _stress(
    "fc", "Strength of the column's concrete, which is then checked in bearing too", _CONCRETE
)
_HOLD_DOWN = Field("hold_down", "Whether it is anchored against uplift; default `false`", "flag")
_IN_CASE = Field("case", "The load case of this entry", "text")
_FACE = (
    _choice("face", "Where it acts; default `top`. Any other needs hangers", LoadedFace),
    _length("y", "For `side`, its height above the soffit", _PLACE),
)
_FORCES = (
    _force("Pu", "A factored load, downward; negative is upward", _FORCE),
    *(_force(each, "An unfactored load of that type, downward", _FORCE) for each in CASE_TYPES),
    _IN_CASE,
    _force("Fx", "A force to the right, in `case`; with no case it is factored", _FORCE),
    _force("Fy", "A force upward, so gravity is negative; in `case`, or else factored", _FORCE),
)
SUPPORT = (
    _length("at", "Centre, from the left end", _PLACE),
    *_BEARING,
    _COLUMN,
    _choice(
        "fix",
        "Its restraint; by default a single support is `fixed`, else the first is a `pin` and the rest rollers",
        BeamFixity,
    ),
    _HOLD_DOWN,
    _COLUMN_FC,
    _force("Ru", "Factored reaction, upward, in place of the elastic one; also spelt `reaction`", _FORCE),
    _force("RD", "Unfactored reaction to dead load; in place of `Ru`", _FORCE),
    _force("RL", "Unfactored reaction to live load; with `RD`", _FORCE),
    _NAME,
)
POINT_LOAD = (
    _length("at", "Centre of a point load, from the left end", _PLACE),
    *_FORCES,
    Field(
        "M",
        "A moment, anticlockwise; in `case`, or else factored",
        "number",
        "moment",
        Bounds(-1e17, -1e17, 1e17, 1e17),
    ),
    *_BEARING,
    _COLUMN,
    _COLUMN_FC,
    *_FACE,
    _NAME,
)
LINE_LOAD = (
    Field("wu", "A factored uniform load, downward", "number", "line_load", _FORCE),
    *(
        Field(f"w{each}", "An unfactored uniform load of that type, downward", "number", "line_load", _FORCE)
        for each in CASE_TYPES
    ),
    Field("w", "A uniform load in `case`, downward", "number", "line_load", _FORCE),
    _length("from", "Where it starts; default the left end", _PLACE),
    _length("to", "Where it ends; default the right end", _PLACE),
    _IN_CASE,
    *_FACE,
    _NAME,
)
BEAM_LOAD = tuple(dict.fromkeys(POINT_LOAD + LINE_LOAD))
WHOLE_BEAM = (
    _length("length", "End to end", _SPAN._replace(least=100, low=400)),
    Field(
        "supports",
        "Two or more bearings, or one that is fixed",
        "list",
        entry=SUPPORT,
        needs=("at",),
        short=("at",),
    ),
    Field("loads", "Point loads and uniform loads", "list", entry=BEAM_LOAD),
)
FINITE_ELEMENTS = (
    _choice("compression_law", "Concrete in compression, up to its peak", CompressionLaw),
    _choice("crushing_law", "Concrete in compression, past its peak", CrushingLaw),
    _choice("tension_law", "Cracked concrete in tension", TensionLaw),
    _choice("fracture_law", "The formula for Gf, where that is not given", FractureLaw),
    _stress("ft", "Tensile strength of the concrete", Bounds(0.1, 0.8, 10, 20)),
    Field("Gf", "Fracture energy; kN/m is N/mm", "number", "line_load", Bounds(0.005, 0.02, 0.5, 5)),
    Field(
        "hardening", "Slope of the steel after yield, over Es", "number", bounds=Bounds(0, 0, 0.03, 0.1, True)
    ),
    Field("mesh", "Elements over the depth", "count", bounds=Bounds(4, 4, limits.MESH, limits.MESH)),
)

_ON_NODE = Field("node", "The node's name", "text")
_NODAL_ZONE = (*_BEARING, _length("depth", "Depth of the nodal zone behind the bearing"))
_TRUSS_SUPPORT = (
    _ON_NODE,
    _choice("fix", "Held both ways, vertically or horizontally", TrussSupport.__annotations__["fix"]),
    *_NODAL_ZONE,
    Field(
        "smeared", "Whether the concrete continues beyond the model here, so that there is no bearing", "flag"
    ),
    Field("thrust", "Whether a pin is an abutment that cannot slide; default `false`", "flag"),
    _HOLD_DOWN,
    _COLUMN_FC,
)
_TRUSS_LOAD = (
    _ON_NODE,
    *_FORCES,
    _NAME,
    *_NODAL_ZONE,
    Field("smeared", "Whether it stands for a distributed load, and so has no bearing", "flag"),
)
_TRUSS_BAR = (
    Field("from", "The node at one end", "text"),
    Field("to", "The node at the other", "text"),
    _steel("As", "Its steel"),
    _stress("fy", "That steel's yield strength; default the truss's"),
    _length("width", "Width of the strut or tie zone, in the plane of the truss", _PART._replace(low=15)),
    _choice("strut", "The kind of strut, if it is one", StrutKind),
    _length("extension", "How far a tie's bars run on past a node where they end", _PLACE),
    _choice(
        "anchorage",
        "How they end; default the truss's. `continuous` bars run on beyond the model",
        TieAnchorage,
    ),
)
TRUSS = (
    Field(
        "nodes",
        "Named points: `{A: [x, y]}`",
        "list",
        entry=(Field("id", "Its name", "text"), *_POINT),
        needs=("id", "x", "y"),
        short=("x", "y"),
        named_by="id",
        most=limits.TRUSS_NODES,
    ),
    Field(
        "supports",
        "By node: `{A: {fix: pin}}`",
        "list",
        entry=_TRUSS_SUPPORT,
        needs=("node", "fix"),
        short=("fix",),
        named_by="node",
    ),
    Field("loads", "By node: `{C: {Fy: -900}}`", "list", entry=_TRUSS_LOAD, needs=("node",), named_by="node"),
    Field(
        "bars",
        "Struts and ties: `[{from: A, to: B}]`",
        "list",
        entry=_TRUSS_BAR,
        needs=("from", "to"),
        short=("from", "to"),
        most=limits.TRUSS_BARS,
    ),
    _corners("outline", "The concrete's corners, in order"),
)

_RESTRAINT = Bounds(0.05, 0.15, 15, 60, zero=True)
JOINT = (
    _length("bb", "Width of the beam", _WIDTH),
    _length("hb", "Depth of the beam", _DEPTH._replace(low=100, high=4_000)),
    _length("bc", "Width of the column", _WIDTH),
    _length("hc", "Depth of the column, along the beam", _DEPTH._replace(low=100, high=4_000)),
    _choice(
        "position",
        "Its place in the frame; default `exterior`. `interior` and `roof` have two beams",
        Joint.__annotations__["position"],
    ),
    _steel("As", "The beam's top steel, with any slab bars that yield with it"),
    _steel("As_bottom", "The beam's bottom steel"),
    _stress("fy", "Yield strength of the beam's bars"),
    _length("cover_beam", "The beam's face to the centre of its bars", _COVER),
    _length("cover_column", "The column's face to the centre of its bars", _COVER),
    Field("intermediate_bars", "Whether the column has bars between its corner bars", "flag"),
    _stress(
        "column_bar_stress", "The intermediate bars' area over bc hc, times their yield strength", _RESTRAINT
    ),
    _steel("hoops", "The legs of one layer that run along the beam: `2 T10 @ 100`; 0 for none", _WEB_STEEL),
    _length("hoop_spacing", "Spacing of the hoops", _SPACING),
    _stress("fyh", "Their yield strength; default `fy`", _YIELD._replace(zero=True)),
    _stress(
        "hoop_stress",
        "The hoops' area over bc times their spacing, times their yield strength; in place of `hoops`",
        _RESTRAINT,
    ),
    _force("N", "Compression in the column"),
    _force("Vu", "Factored horizontal joint shear, or `beam-yield`")._replace(choices=(BEAM_YIELD,)),
    _force("V_col", "Shear in the column above when the beams yield; default from `Lb` and `Lc`"),
    _length(
        "eccentricity",
        "Distance between the axes of the beam and the column; default 0",
        Bounds(1, 5, 2_000, 1e5, zero=True),
    ),
    _choice("angle", "The formula for the strut's angle; default `depth`", Joint.__annotations__["angle"]),
    _length("beam_lever_arm", "Internal lever arm, for `angle: lever-arm`; default calculated"),
    _length("column_lever_arm", "Internal lever arm, for `angle: lever-arm`; default calculated"),
    _length("beam_bar_spacing", "Top to bottom bars, for `angle: bar-spacing`; default from the cover"),
    _length("hook_distance", "Column bars to the hook, for `angle: bar-spacing`; default from the cover"),
    _choice("confinement", "The faces that beams confine", Joint.__annotations__["confinement"]),
    _choice("column", "Whether the column goes on above the joint", Joint.__annotations__["column"]),
    _choice("joint_type", "ACI 352's type of connection", Joint.__annotations__["joint_type"]),
    _choice(
        "frame",
        "ACI 318's chapter 18, or its chapter 15; default `special`",
        Joint.__annotations__["frame"],
    ),
    *(each for each in STRUT_AND_TIE if each.key in ("gamma_c", "gamma_s", "alpha_cc")),
    _length(
        "Lb",
        "Half of the beam's clear span; in a test, the load to the column's face",
        _SPAN._replace(low=400),
    ),
    _length("Lc", "The storey's height; in a test, between the column's supports", _SPAN._replace(low=400)),
    _force(
        "P_test", "Beam-tip load at failure, which gives `V_exp`; needs `Lb`, `Lc`, `cover_beam`", _MEASURED
    ),
)

CORBEL = (
    _length("h", "Overall depth at the column's face", _DEPTH),
    _length("a", "The column's face to the centre of the load", _PART),
    _length("column", "The column's depth, in the plane of the corbel", _DEPTH._replace(low=100)),
    _length("h_tip", "Depth at the tip; default `h`", _DEPTH._replace(low=50)),
    _length("overhang", "Centre of the load to the tip"),
    _length("load_plate", "Length of the load's bearing"),
    _length("load_width", "Its breadth; default `b`"),
    _steel("As", "The primary tie"),
    *(each for each in SECTION if each.key == "rho_l"),
    _choice(
        "column_anchorage",
        "How the primary tie ends in the column; default `hook`. `anchorage` is for the tip",
        BarEnding,
    ),
    _WEB_BAR_DIAMETER,
    _force("Vu", "Factored vertical load"),
    _force("Nuc", "Factored horizontal force, outward"),
)

STRESS_FIELD = (
    _choice(
        "analysis",
        "`field` runs the stress field, which then decides under Eurocode 2; default `truss`",
        Analysis,
    ),
    Field(
        "field_mesh",
        "The stress field's cells over the depth; default 8",
        "count",
        bounds=Bounds(3, 3, 64, 64),
    ),
)


def _in_plane(fields: tuple[Field, ...], without: tuple[str, ...], **places: str) -> tuple[Field, ...]:
    """A beam's keys, with each of the `places` as a point."""
    kept = (each for each in fields if each.key not in without)
    return tuple(
        Field(e.key, places[e.key], "point", "length", _COORDINATE) if e.key in places else e for e in kept
    )


_HOLE = (
    _length("x", "A rectangle's left edge, or a circle's centre", _COORDINATE),
    _length("y", "Its lower edge, or the circle's centre", _COORDINATE),
    *_OPENING[2:],
    _length("diameter", "Diameter of a circle", _PART._replace(high=5e4)),
    _corners("outline", "The corners of any other shape, in order"),
)
_REGION_SUPPORT = (
    *_in_plane(
        SUPPORT,
        ("fix", "Ru", "RD", "RL"),
        at="Centre of the bearing, `[x, y]`. It lies along the face there; inside the concrete, horizontally",
    ),
    _choice("fix", "As on a beam; `roller-x` restrains only horizontal movement", RegionFixity),
)
_REGION_LOAD = _in_plane(
    BEAM_LOAD,
    ("face", "y"),
    at="Centre of a point load, `[x, y]`",
    **{"from": "One end of a uniform load", "to": "Its other end"},
)
REGION = (
    _corners("outline", "The concrete's corners, in order"),
    Field("openings", "Holes of any shape", "list", entry=_HOLE),
    Field(
        "zones",
        "Parts of another thickness, shaped as openings are; where they overlap, the last counts",
        "list",
        entry=(*_HOLE, _length("b", "Its thickness", _WIDTH)),
        needs=("b",),
    ),
    Field(
        "supports",
        "A list of bearings, each as `{at: [x, y], plate: 400}`",
        "list",
        entry=_REGION_SUPPORT,
        needs=("at",),
    ),
    Field(
        "loads",
        "As on a beam, but at points; a uniform load is per length of its line",
        "list",
        entry=_REGION_LOAD,
    ),
    Field(
        "reinforcement",
        "As on a beam. A layer runs wherever there is concrete at its height",
        "list",
        entry=tuple(e._replace(bounds=_COORDINATE) if e.key in ("y", "from", "to") else e for e in _REBAR),
    ),
    _WEB_BAR_DIAMETER,
)

_LOADED = COMMON + STRUT_AND_TIE + BEAM_AND_TRUSS
FIELDS: dict[Kind, dict[str, Field]] = {
    "beam": {
        f.key: f
        for f in _LOADED + SECTION + SHEAR_SPAN + WHOLE_BEAM + LOAD_CASES + STRESS_FIELD + FINITE_ELEMENTS
    },
    "joint": {f.key: f for f in COMMON + JOINT},
    "truss": {f.key: f for f in _LOADED + TRUSS + LOAD_CASES},
    "corbel": {f.key: f for f in COMMON + STRUT_AND_TIE + CORBEL + STRESS_FIELD + FINITE_ELEMENTS},
    "region": {f.key: f for f in _LOADED + REGION + LOAD_CASES + STRESS_FIELD + FINITE_ELEMENTS},
}
ALL_FIELDS = FIELDS["region"] | FIELDS["corbel"] | FIELDS["joint"] | FIELDS["truss"] | FIELDS["beam"]
SHEAR_SPAN_KEYS = frozenset(field.key for field in SHEAR_SPAN)
WHOLE_BEAM_KEYS = frozenset(field.key for field in WHOLE_BEAM + LOAD_CASES)
REQUIRED: dict[Kind, tuple[str, ...]] = {
    "beam": ("b", "d", "fc"),
    "joint": ("bb", "hb", "bc", "hc", "fc"),
    "truss": ("b", "fc", "nodes", "supports", "loads", "bars"),
    "corbel": ("b", "h", "d", "a", "column", "fc"),
    "region": ("b", "fc", "outline", "supports"),
}
WEB_STEEL = (("rho_v", "Av", "sv", "fyv"), ("rho_h", "Avh", "sh", "fyh"))
"""The keys for the ratio, area, spacing and yield strength of the vertical web steel, then of the horizontal."""

_PAIRS = {"As": "rho_l", "Av": "rho_v", "Avh": "rho_h", "V_exp": "P_test", "hoops": "hoop_stress"}
ALTERNATIVES = _PAIRS | {second: first for first, second in _PAIRS.items()}
"""Keys that say the same thing two ways, so that one replaces the other."""


def field_of(key: str, kind: Kind) -> Field | None:
    """The definition of a key, if this kind of member has it. Any `pub_*` key is a paper's own figure."""
    if key == "pub_eta":
        return Field(key, "A paper's own figure", "number", bounds=_LOAD)
    return _force(key, "A paper's own figure") if key.startswith("pub_") else FIELDS[kind].get(key)
