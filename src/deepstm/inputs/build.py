"""Validated input values to a member, and a member back to input values."""

from collections.abc import Sequence
from dataclasses import MISSING, fields
from math import isclose, nan
from typing import Any

from deepstm.inputs import bulk
from deepstm.inputs.fields import BEAM_LOAD, FIELDS, WEB_STEEL, Values
from deepstm.members import (
    Beam,
    Case,
    Corbel,
    ExtraTie,
    Flange,
    Hole,
    Joint,
    Kind,
    LineLoad,
    LoadCombination,
    Member,
    Opening,
    PointLoad,
    Rebar,
    Region,
    Support,
    Thickening,
    Truss,
    TrussBar,
    TrussLoad,
    TrussNode,
    TrussSupport,
)
from deepstm.methods.registry import code_named
from deepstm.model.bars import area_of, largest_diameter
from deepstm.model.fe_options import FeOptions
from deepstm.model.geometry import Point
from deepstm.units import System

_BARS_OF = {"As": "bars", "As_top": "bars_top", "As_bottom": "bars_bottom", "hoops": "hoop_bars"}
_RECORDS = {"openings": Opening, "cases": Case, "combinations": LoadCombination, "flange": Flange}
_FORCE_KEYS = {each.key for each in BEAM_LOAD if each.dimension in ("force", "moment", "line_load")}
_KEY_OF = {"start": "from", "end": "to"}
_ZERO_IS_ABSENT = ("sv", "sh", "fyv", "fyh", "As_top", "d_top", "hoop_spacing")
_CONVERTED = {"code", *(key for key, field in FIELDS["beam"].items() if field.type == "list")}
_HELD_AS_TYPED = {"rho_l", *(field.name for field in fields(Beam))} - _CONVERTED


def build(
    kind: Kind, system: System, values: Values, warnings: tuple[str, ...], many: bool = False
) -> Member:
    """Build the member from values that have passed the rules. `many` takes the fast path for a table's beams."""
    held: Values = values | {"units": system, "input_warnings": warnings}
    if kind != "beam" or not _HELD_AS_TYPED.issuperset(values):
        _convert(kind, held)
    for key, bars in _BARS_OF.items():
        if isinstance(held.get(key), tuple):
            held[bars], held[key] = held[key], area_of(held[key])
    for key in _ZERO_IS_ABSENT:
        if held.get(key) == 0:
            del held[key]
    ratio = held.pop("rho_l", None)
    if ratio and "As" not in held and "d" in held:
        held["As"] = ratio * held["b"] * held["d"]
    if kind != "beam":
        member: Member = {"joint": Joint, "truss": Truss, "corbel": Corbel, "region": Region}[kind](**held)
        return member
    if "bars" in held:
        held.setdefault("bar_diameter", largest_diameter(held["bars"]))
    return bulk.beam(held) if many else Beam(**held)


def _convert(kind: Kind, held: Values) -> None:
    """Convert, in place, the values that a member holds in another form than the one typed."""
    if published := [key for key in held if key.startswith("pub_")]:
        held["published"] = tuple((key, held.pop(key)) for key in published)
    if "code" in held:
        held["code"] = code_named(held["code"], kind)
    for ratio, area, spacing, _ in WEB_STEEL:
        if (steel := held.pop(area, None)) is not None:
            held[ratio] = area_of(steel) / (held["b"] * held[spacing]) if steel else 0.0
            held["typed_web_steel"] = (*held.get("typed_web_steel", ()), (area, steel))
            if kind != "truss" and isinstance(steel, tuple):
                held.setdefault("web_bar_diameter", largest_diameter(steel))
    if not held.keys().isdisjoint(FeOptions._fields):
        held["fe"] = FeOptions._make(held.pop(key, None) for key in FeOptions._fields)
    for key in (key for key in held if key in FIELDS[kind] and FIELDS[kind][key].type == "list"):
        entries = tuple(_entry(kind, key, entry, held.get("length", 0.0)) for entry in held[key])
        held[key] = next(iter(entries), None) if FIELDS[kind][key].most == 1 else entries


def points_of(entries: Sequence[Values]) -> tuple[Point, ...]:
    """The corners of an outline or a path."""
    return tuple((each.get("x", nan), each.get("y", nan)) for each in entries)


def hole_of(entry: Values) -> Hole:
    """One of a region's openings, or the shape of a zone."""
    sizes = {key: value for key, value in entry.items() if key not in ("outline", "b")}
    return Hole(outline=points_of(entry.get("outline", ())), **sizes)


def _in_region(key: str, entry: Values) -> Any:
    """Build a region's opening, zone, support or load. Each point [x, y] becomes a separate x and y."""
    if key in ("openings", "zones"):
        return hole_of(entry) if key == "openings" else Thickening(hole_of(entry).corners, entry["b"])
    rest = {name: value for name, value in entry.items() if name not in ("at", "from", "to")}
    if "at" in entry:
        return (Support if key == "supports" else PointLoad)(entry["at"][0], y=entry["at"][1], **rest)
    return LineLoad(entry["from"][0], entry["to"][0], y=entry["from"][1], y_end=entry["to"][1], **rest)


def _with_points(entry: Values) -> Values:
    """A region's support or load, with its separate x and y joined into points [x, y] again."""
    y, y_end = entry.pop("y", 0.0), entry.pop("y_end", 0.0)
    return entry | {
        key: (entry[key], y_end if key == "to" else y) for key in ("at", "from", "to") if key in entry
    }


def rebar_of(entry: Values) -> Rebar:
    """One entry of `reinforcement`."""
    rest = {name: value for name, value in entry.items() if name not in ("from", "to", "path")}
    return Rebar(path=points_of(entry.get("path", ())), start=entry.get("from"), end=entry.get("to"), **rest)


def _entry(kind: Kind, key: str, entry: Values, length: float) -> Any:
    if key == "outline":
        return entry["x"], entry["y"]
    if kind == "region" and key in ("openings", "zones", "supports", "loads"):
        return _in_region(key, entry)
    if key in _RECORDS:
        return _RECORDS[key](**entry)
    if key == "reinforcement":
        return rebar_of(entry)
    rest = {name: value for name, value in entry.items() if name not in ("from", "to")}
    if isinstance(rest.get("As"), tuple):
        rest |= {"bars": rest["As"], "As": area_of(rest["As"])}
    if key == "extra_ties":
        return ExtraTie(**rest)
    if key == "bars":
        return TrussBar(entry["from"], entry["to"], **rest)
    if kind == "truss":
        return {"nodes": TrussNode, "supports": TrussSupport, "loads": TrussLoad}[key](**entry)
    if key == "supports":
        return Support(**entry)
    if "at" in entry:
        return PointLoad(**entry)
    return LineLoad(entry.get("from", 0.0), min(entry.get("to", length), length), **rest)


def values_of(member: Member) -> Values:
    """The input values that give this member, less those at their defaults. Web steel comes as ratios."""
    defaults = {field.name: field.default for field in fields(member)}
    stated = {name: getattr(member, name) for name in defaults}
    if isinstance(member, Beam):
        stated |= {key: () if key.startswith("bars") else None for key, _ in member.followed} | {
            "flange": member.flange and (member.flange,)
        }
    held = _typed(stated, defaults, member.kind != "truss")
    if isinstance(member, Beam | Corbel | Region):
        held |= _typed(member.fe._asdict(), {}, steel=False)
    if isinstance(member, Joint) and member.P_test is not None and member.V_exp is not None:
        share = member.shear_per_beam_load
        if share is not None and isclose(member.V_exp, member.P_test * share):
            del held["V_exp"]
    values = {}
    for key, field in FIELDS[member.kind].items():
        if key in held and key != "units":
            values[key] = tuple(map(_entry_values, held[key])) if field.type == "list" else held[key]
    for key in values.keys() & {"supports", "loads"} if isinstance(member, Region) else ():
        values[key] = tuple(map(_with_points, values[key]))
    return values | dict(member.published)


def _typed(held: Values, defaults: Values, steel: bool) -> Values:
    """The values that differ from their defaults, with bars in place of the area that they make up."""
    given = {
        _KEY_OF.get(name, name): value
        for name, value in held.items()
        if value is not None and value != defaults.get(name, MISSING)
    }
    for key, name in _BARS_OF.items() if steel else ():
        bars = given.pop(name, ())
        if bars and isclose(area_of(bars), given.get(key, 0.0)):
            given[key] = tuple(bars)
    return given


def _entry_values(entry: Any) -> Values:
    if not hasattr(entry, "_asdict"):
        return dict(zip("xy", entry, strict=False))
    values = _typed(entry._asdict(), entry._field_defaults, steel=not isinstance(entry, Rebar))
    for key in values.keys() & {"path", "outline"}:
        values[key] = tuple(map(_entry_values, values[key]))
    if isinstance(entry, Hole) and not entry.outline:
        values |= {"x": entry.x, "y": entry.y}
    # A load of nothing still names a force.
    if "case" in entry._fields and not any(key in _FORCE_KEYS for key in values):
        long = "case" in values or isinstance(entry, TrussLoad)
        values[("w" if long else "wu") if isinstance(entry, LineLoad) else "Fy" if long else "Pu"] = 0.0
    return values
