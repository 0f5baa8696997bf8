"""Rules for where things are: a beam's supports and loads, a truss's nodes and bars, and openings."""

from collections.abc import Collection, Iterator
from itertools import combinations, pairwise
from math import dist, hypot, inf, nan

from deepstm.inputs import keys, load_rules, region_rules, reinforcement_rules
from deepstm.inputs.fields import FIELDS, LINE_LOAD, POINT_LOAD, Values
from deepstm.inputs.findings import Entries, Finding, beam_length, doubt, fault, odd_force, wider_than_web
from deepstm.inputs.text import quoted
from deepstm.members import Kind
from deepstm.model.geometry import Point, edges, holds
from deepstm.units import Message

_TOUCH = 1e-3
"""Closer than this, in mm, is the same place."""
_POINT_KEYS = frozenset(field.key for field in POINT_LOAD if field not in LINE_LOAD)
_LINE_KEYS = frozenset(field.key for field in LINE_LOAD if field not in POINT_LOAD)
_FORCES = (*load_rules.SHORT_FORM, *load_rules.LONG_FORM)


def findings(kind: Kind, values: Values, given: Collection[str]) -> Iterator[Finding]:
    """Every fault and doubt in a beam's or a truss's lists."""
    lists: dict[str, Entries] = {}
    for key, field in FIELDS[kind].items():
        if field.type == "list" and key in values:
            entries = [(f"{key}[{place}]", entry) for place, entry in enumerate(values[key], 1)]
            lacking = [
                f"{path}.{need}" for path, entry in entries for need in field.needs if need not in entry
            ]
            lacking += [
                f"{path}.{part.key}[{place}]"
                for path, entry in entries
                for part in field.entry
                for place, inner in enumerate(entry.get(part.key, ()) if part.type == "list" else (), 1)
                if inner and not inner.keys() >= set(part.needs)
            ]
            for path in lacking:
                spelt = {"flange[1].width": "bf", "flange[1].thickness": "hf"}.get(path)
                yield Finding(path, "is missing", f"Add it, or {spelt}." if spelt else "Add it.")
            if not lacking:
                lists[key] = entries
    for path, entry in lists.get("supports", []) + lists.get("loads", []) if kind != "region" else ():
        yield from wider_than_web(f"{path}.width", entry.get("width", nan), values.get("b", nan))
    if kind == "region":
        yield from region_rules.findings(values, given, lists)
    else:
        yield from (_truss if kind == "truss" else _beam)(values, lists)
    if "cases" in lists or "cases" not in given:
        yield from load_rules.findings(values, lists)
    if kind == "beam":
        yield from (
            *load_rules.beam_findings(values, lists),
            *reinforcement_rules.flange(values, lists.get("flange", [])),
        )
    if "reinforcement" in lists:
        yield from reinforcement_rules.findings(values, given, lists["reinforcement"])
    for (first, one), (path, other) in combinations(lists.get("openings", []) if kind != "region" else [], 2):
        if all(
            min(one[at] + one[size], other[at] + other[size]) - max(one[at], other[at]) > _TOUCH
            for at, size in (("x", "width"), ("y", "height"))
        ):
            yield Finding(path, f"overlaps {first}", "Move one, or give one opening round both.")
            break


def _beam(values: Values, lists: dict[str, Entries]) -> Iterator[Finding]:
    get = values.get
    h = get("h", inf)
    length = beam_length(values)
    for path, hole in lists.get("openings", []):
        right, top = hole["x"] + hole["width"], hole["y"] + hole["height"]
        if (
            min(hole["x"], hole["y"]) < 0
            or right > length + _TOUCH
            or top > h + _TOUCH
            or hole["height"] >= h
        ):
            advice = "Measure x and y to its lower left corner, from the left end and the soffit."
            yield Finding(path, "does not lie inside the beam", advice)
    yield from _extra_ties(lists, length, h)
    if "a" in values:
        return
    if length < 0.75 * get("h", nan):
        yield doubt(
            "length", Message("{:length} is less than h", length), "Is it in m or ft? If so, write the unit."
        )
    supports = lists.get("supports", [])
    yield from _bearings(supports, length, may_coincide=False)
    if len(supports) > 1 and 0 < (reach := _extent([(entry["at"], 0) for _, entry in supports])) < 0.2 * get(
        "h", nan
    ):
        yield doubt(
            "supports", Message("span only {:length}", reach), "Are they in m or ft? If so, write the unit."
        )
    points, total, heaviest = [], 0.0, 0.0
    for path, load in lists.get("loads", []):
        if not _POINT_KEYS.isdisjoint(load) and not _LINE_KEYS.isdisjoint(load):
            advice = (
                "Give a point load (at, with Pu, D or L) and a uniform one (wu, wD or wL) as two entries."
            )
            yield Finding(path, "mixes the keys of a point load and a uniform load", advice)
        elif load.keys().isdisjoint((*_FORCES, *load_rules.UNIFORM)):
            yield Finding(
                path, "has no force", "Add Pu, D or L to a point load; wu, wD or wL to a uniform one."
            )
        elif _POINT_KEYS.isdisjoint(load):
            start, end = load.get("from", 0.0), load.get("to", length)
            if max(start, end) > length + _TOUCH:
                yield fault(
                    path, "runs past the end of the beam, at {:length}", length, advice="Correct from and to."
                )
            elif end - start <= _TOUCH:
                yield Finding(path, "covers no length", "Make to greater than from.")
            elif end - start < h / 5 < inf:
                message = Message("covers only {:length}", end - start)
                advice = "Are from and to in m or ft? If so, write the unit. If not, give it as a point load."
                yield Finding(path, message, advice, fatal=end - start < 50)
            if start < end < inf:
                total += (end - start) * sum(abs(load.get(key, 0.0)) for key in load_rules.UNIFORM)
        elif "at" not in load:
            yield Finding(f"{path}.at", "is missing", "Add the load's distance from the left end.")
        else:
            points.append((path, load))
            total += sum(abs(load.get(key, 0.0)) for key in _FORCES if key != "M") * ("case" not in load)
            heaviest = max(heaviest, abs(load.get("Fy", 0.0)))
            yield from _tiny_parts(path, load, get("fc", nan) * get("b", nan) * h)
    for face in ("top", "bottom", "side"):
        on_face = [(path, load) for path, load in points if load.get("face", "top") == face]
        # The placements of a group never act together, and so may overlap.
        apart = {case["name"] for _, case in lists.get("cases", []) if "group" in case}
        for name in dict.fromkeys(
            [None, *(load["case"] for _, load in on_face if load.get("case") in apart)]
        ):
            together = [
                (path, load)
                for path, load in on_face
                if load.get("case") == name or load.get("case") not in apart
            ]
            yield from _bearings(together, length, may_coincide=True)
    yield from _reactions(supports, [load for _, load in lists.get("loads", [])], bool(get("self_weight")))
    crushing = get("fc", nan) * get("b", nan) * get("h", nan) * max(len(supports), 2)
    if _only_forces(lists) or total + heaviest > crushing:
        yield from odd_force("loads", total + heaviest, crushing, "fc b h for each support")


def _only_forces(lists: dict[str, Entries]) -> bool:
    """Whether the loads are all forces, whose total says something of their unit."""
    return not any("M" in load or "case" in load for _, load in lists.get("loads", []))


def _tiny_parts(path: str, load: Values, crushing: float) -> Iterator[Finding]:
    """Query a tiny part of a load. It may be in the wrong unit even though the total is plausible."""
    for key in ("Pu", "D", "L", "DC", "LL", "G", "Q", "Fx", "Fy"):
        if 0 < abs(load.get(key, 0.0)) < 2e-4 * crushing < inf:
            message = Message("{:force} is tiny for this member", load[key])
            yield doubt(f"{path}.{key}", message, "Is it in MN or tf, or is its point a thousands separator?")


def _extra_ties(lists: dict[str, Entries], length: float, h: float) -> Iterator[Finding]:
    """Each extra tie must be horizontal or vertical, and lie in the concrete."""
    holes = lists.get("openings", [])
    if lists.get("extra_ties") and not holes:
        yield doubt("extra_ties", "is not used", "Such bars count only in a beam with openings.")
    for path, tie in lists.get("extra_ties", []):
        (left, right), (low, high) = sorted((tie["x1"], tie["x2"])), sorted((tie["y1"], tie["y2"]))
        if (right - left > _TOUCH) == (high - low > _TOUCH):
            yield Finding(
                path, "is neither horizontal nor vertical", "Make y1 equal to y2, or x1 equal to x2."
            )
        elif right > length + _TOUCH or high > h + _TOUCH:
            yield Finding(path, "does not lie inside the beam", "Measure from the left end and the soffit.")
        for name, hole in holes:
            across = left < hole["x"] + hole["width"] - _TOUCH and right > hole["x"] + _TOUCH
            if across and low < hole["y"] + hole["height"] - _TOUCH and high > hole["y"] + _TOUCH:
                yield Finding(path, f"passes through {name}", "Move it, or stop it short.")


def _reactions(supports: Entries, loads: list[Values], self_weight: bool) -> Iterator[Finding]:
    """A given reaction must have a part for each type of load, or some combination would lack one."""
    kinds = {"Ru": ("Pu", "wu"), "RD": ("D", "wD"), "RL": ("L", "wL")}
    loaded = {
        part for part, names in kinds.items() if any(load.get(name) for load in loads for name in names)
    }
    loaded |= {"RD"} if self_weight else set()
    for path, support in supports:
        if not support.keys().isdisjoint(kinds) and (
            lacking := [key for key in kinds if key in loaded - support.keys()]
        ):
            advice = "Give Ru for factored loads, RD for dead loads and self-weight, and RL for live loads; or none."
            yield Finding(path, f"its reaction lacks {' and '.join(lacking)}", advice)


def _bearings(entries: Entries, length: float, may_coincide: bool) -> Iterator[Finding]:
    """The plates on one face must lie on the beam, and clear of each other."""
    ordered = sorted(entries, key=lambda pair: (pair[1]["at"], pair[1].get("plate", 0.0)))
    longest = {entry["at"]: entry.get("plate", 0.0) for _, entry in ordered}
    for path, entry in ordered:
        at, half = entry["at"], entry.get("plate", 0.0) / 2
        if at > length + _TOUCH:
            advice = "Measure at from the left end."
            yield fault(
                f"{path}.at", "{:length} is past the end of the beam, at {:length}", at, length, advice=advice
            )
        elif at - half < -_TOUCH or at + half > length + _TOUCH:
            advice = "Measure at from the end of the beam to the plate's centre, and write its unit if that is m or ft."
            yield fault(
                f"{path}.at", "at {:length}, its {:length} plate leaves the beam", at, 2 * half, advice=advice
            )
    for (first, left), (path, right) in pairwise(ordered):
        gap = right["at"] - left["at"]
        if gap <= _TOUCH:
            if not may_coincide:
                yield Finding(path, f"is at the same place as {first}", "Remove one.")
        elif gap + _TOUCH < (longest[left["at"]] + longest[right["at"]]) / 2:
            yield Finding(
                path, f"its plate overlaps that of {first}", "Move them apart, or shorten the plates."
            )


def _truss(values: Values, lists: dict[str, Entries]) -> Iterator[Finding]:
    for key in ("nodes", "supports", "loads", "bars"):
        if lists.get(key) == [] and not (key == "loads" and values.get("self_weight")):
            yield Finding(key, "is empty", "A truss needs nodes, supports, loads and bars.")
    for path, load in lists.get("loads", []):
        if load.keys().isdisjoint(_FORCES):
            yield Finding(
                path,
                "has no force",
                "Add Fx or Fy, where y is up; or a downward load by its type, such as D.",
            )
    if values.get("self_weight") and not values.get("outline"):
        yield Finding("self_weight", "needs the outline of the concrete", "Add outline.")
    for path, entry in lists.get("loads", []) + lists.get("supports", []):
        if entry.get("smeared") and "plate" in entry:
            yield Finding(path, "is smeared, and so has no plate", "Remove one of the two.")
    if not lists.get("nodes"):
        return
    places: dict[str, Point] = {}
    for path, node in lists["nodes"]:
        point = node["x"], node["y"]
        twin = next((name for name, other in places.items() if dist(point, other) <= _TOUCH), None)
        if node["id"] in places:
            yield Finding(path, f"the name {quoted(node['id'])} is used twice", "Rename one.")
        elif twin is not None:
            yield Finding(path, f"{quoted(node['id'])} is at the same place as {quoted(twin)}", "Merge them.")
        places[node["id"]] = point
    yield from _connections(places, lists)
    for key in ("supports", "loads"):
        yield from _overlapping_plates(
            [pair for pair in lists.get(key, []) if pair[1]["node"] in places], places
        )
    size = _extent(list(places.values()))
    if _TOUCH < size < 150:
        advice = "Are the coordinates in m, cm or ft? If so, write the unit with each."
        yield Finding(
            "nodes", Message("the whole truss is only {:length} across", size), advice, fatal=size < 50
        )
    elif size >= 150:
        largest = max(
            (hypot(load.get("Fx", 0), load.get("Fy", 0)) for _, load in lists.get("loads", [])), default=0
        )
        crushing = values.get("fc", nan) * values.get("b", nan) * size
        for path, load in lists.get("loads", []):
            yield from () if load.get("smeared") else _tiny_parts(path, load, crushing / 4)
        if largest > crushing:
            yield from odd_force("loads", largest, crushing, "fc b times the truss's size")
    if lists.get("outline"):
        yield from _outline([(corner["x"], corner["y"]) for _, corner in lists["outline"]], lists)


def _overlapping_plates(entries: Entries, places: dict[str, Point]) -> Iterator[Finding]:
    """A truss's horizontal bearings must not overlap where they lie side by side."""
    horizontal = [
        (path, entry)
        for path, entry in entries
        if entry.get("fix") != "roller-x" and abs(entry.get("Fx", 0)) <= abs(entry.get("Fy", 0))
    ]
    for (first, one), (path, other) in combinations(horizontal, 2):
        (x0, y0), (x1, y1) = places[one["node"]], places[other["node"]]
        if abs(y1 - y0) < abs(x1 - x0) < (one.get("plate", 0) + other.get("plate", 0)) / 2 - _TOUCH:
            advice = "Where one bearing is split between nodes, give each its own share of the length."
            yield Finding(path, f"its plate overlaps that of {first}", advice)


def _connections(places: dict[str, Point], lists: dict[str, Entries]) -> Iterator[Finding]:
    """Supports, loads and bars are on nodes that exist, once each, and every node has a bar."""
    for key, ends in (("supports", ("node",)), ("loads", ("node",)), ("bars", ("from", "to"))):
        seen: dict[frozenset[str], str] = {}
        for path, entry in lists.get(key, []):
            for end in ends:
                if entry[end] not in places:
                    close = keys.match(entry[end], places) or keys.nearest(entry[end], places)
                    advice = (
                        f"Did you mean {quoted(close)}?" if close else "Add it to nodes, or correct the name."
                    )
                    yield Finding(f"{path}.{end}", f"there is no node {quoted(entry[end])}", advice)
            names = frozenset(entry[end] for end in ends)
            if len(names) < len(ends):
                yield Finding(path, "has no length", "Join two different nodes.")
            elif key != "loads" and seen.setdefault(names, path) != path:
                yield Finding(path, f"repeats {seen[names]}", "Keep one.")
    joined = {bar[end] for _, bar in lists.get("bars", []) for end in ("from", "to")}
    for path, node in lists["nodes"] if joined else ():
        if node["id"] not in joined:
            yield Finding(path, f"no bar meets {quoted(node['id'])}", "Join it to the truss, or remove it.")


def _outline(corners: list[Point], lists: dict[str, Entries]) -> Iterator[Finding]:
    if abs(sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in edges(corners))) <= _TOUCH:
        yield Finding("outline", "encloses no area", "List three or more corners, in order round the edge.")
        return
    for path, node in lists["nodes"]:
        if not holds(corners, (node["x"], node["y"])):
            yield Finding(
                path, f"{quoted(node['id'])} lies outside the outline", "Move it, or correct the outline."
            )
    for path, hole in lists.get("openings", []):
        sides, levels = (hole["x"], hole["x"] + hole["width"]), (hole["y"], hole["y"] + hole["height"])
        if not all(holds(corners, (x, y)) for x in sides for y in levels):
            yield Finding(path, "does not lie inside the outline", "Give x and y of its lower left corner.")


def _extent(points: list[Point]) -> float:
    return float(max(max(axis) - min(axis) for axis in zip(*points, strict=True)))
