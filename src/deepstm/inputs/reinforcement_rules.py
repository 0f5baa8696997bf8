"""Rules for the list of reinforcement, and for a flange."""

from collections.abc import Collection, Iterator
from itertools import pairwise
from math import dist, inf, isclose, nan

from deepstm.inputs.build import points_of, rebar_of
from deepstm.inputs.fields import WEB_STEEL, Values
from deepstm.inputs.findings import AGREEMENT, Entries, Finding, beam_length, doubt, fault
from deepstm.members import Beam
from deepstm.model.bars import area_of
from deepstm.units import Message

_WAYS = ("bars", "stirrups", "horizontal")
_FOLLOWING = {"d": "length", "As": "area", "d_top": "length", "As_top": "area", "rho_v": "", "rho_h": ""}


def findings(values: Values, given: Collection[str], entries: Entries) -> Iterator[Finding]:
    """Each entry must be one kind of steel, inside the member; keys such as As and d must agree with the list."""
    get = values.get
    length = beam_length(values)
    faults = [each for path, entry in entries for each in _entry(path, entry, values, length)]
    yield from faults
    if not (get("fy") or "fy" in given or all("fy" in entry for _, entry in entries)):
        yield Finding("fy", "is missing, and reinforcement needs it", "Add it.")
    if "h" not in given and "a" in given:
        yield Finding("h", "is missing, and reinforcement needs it", "Add it.")
    if any(each.fatal for each in faults) or not {"b", "h", "fc"} <= values.keys():
        return
    listed = tuple(rebar_of(entry) for _, entry in entries)
    alone = Beam(
        b=values["b"],
        h=values["h"],
        fc=values["fc"],
        fy=get("fy"),
        length=get("length"),
        reinforcement=listed,
    )
    if "d" not in given and (alone.d is None or (not alone.As and "As" in given)):
        yield Finding(
            "d",
            "is missing, and no bars of the list lie near the soffit to give it",
            "Add it, or add those bars.",
        )
    stated = {key: area_of(values[key]) for key in _FOLLOWING if get(key)}
    for ratio, area, spacing, _ in WEB_STEEL:
        if get(area) and get(spacing):
            stated[ratio] = area_of(values[area]) / (values["b"] * values[spacing])
    if "rho_l" in values:
        stated["As"] = values["rho_l"] * values["b"] * (alone.d or nan)
    for key, value in stated.items():
        found = getattr(alone, key) if key != "d" or alone.As else None
        # Web steel that is given beside the list fills its gaps, and so need only not be more than it.
        if found and not (
            isclose(value, found, rel_tol=AGREEMENT) or (key.startswith("rho") and value < found)
        ):
            if key.startswith("rho") and alone.cut_off:
                continue
            size = f"{{:{_FOLLOWING[key] or '.4g'}}}"
            yield fault(
                key,
                f"is {size}, but reinforcement makes it {size}",
                value,
                found,
                advice="Remove it, or correct the list.",
            )


def flange(values: Values, entries: Entries) -> Iterator[Finding]:
    """A flange must be at least as wide as the web, and thinner than the beam."""
    for _, each in entries:
        if each["width"] < values.get("b", nan):
            yield Finding("flange", "its width is less than b", "Give the whole width, with the web's.")
        if each["thickness"] >= values.get("h", nan):
            yield Finding("flange", "its thickness is not less than h", "Correct it.")


def _entry(path: str, entry: Values, values: Values, length: float) -> Iterator[Finding]:
    h: float = values.get("h", inf)
    ways = [key for key in _WAYS if key in entry]
    if len(ways) != 1:
        yield Finding(
            path, "must have one of bars, stirrups and horizontal", "Give each an entry of its own."
        )
        return
    way = ways[0]
    allowed = {"fy", way, *(("path", "ends") if "path" in entry else ("y", "from", "to", "ends"))}
    allowed = allowed if way == "bars" else {"fy", way, "spacing", "from", "to"}
    if stray := sorted(entry.keys() - allowed):
        yield Finding(
            f"{path}.{stray[0]}", f"does not go with {'path' if 'path' in allowed else way}", "Remove it."
        )
    elif not isinstance(entry[way], tuple):
        yield Finding(
            f"{path}.{way}", "is an area, and their size is needed", 'Give bars, as in 4 T25 or "6 #8".'
        )
    elif way != "bars" and "spacing" not in entry:
        yield Finding(f"{path}.{way}", "has no spacing", 'Write it as 2 T12 @ 200, or "4 #5 @ 6".')
    elif way == "bars" and "y" not in entry and "path" not in entry:
        yield Finding(
            path, "has no place", "Add y, the height of the bars' centres above the soffit; or a path."
        )
    elif "path" in entry:
        points = points_of(entry["path"])
        if len(points) < 2 or not all(dist(*leg) > 1.0 for leg in pairwise(points)):
            yield Finding(f"{path}.path", "needs two or more different points", "Write [[x, y], [x, y]].")
        elif "outline" not in values and not all(0 <= x <= length + 1e-3 and 0 < y < h for x, y in points):
            yield Finding(
                f"{path}.path", "does not lie inside the beam", "Measure from the left end and the soffit."
            )
    elif "outline" in values:
        if entry.get("to", inf) <= entry.get("from", -inf):
            yield Finding(path, "covers no length", "Make to greater than from.")
    elif not 0 < entry.get("y", 1e-9) < h:
        yield Finding(f"{path}.y", "does not lie inside the beam", "Measure it from the soffit.")
    else:
        most = h if way == "horizontal" else length
        start, end = entry.get("from", 0.0), entry.get("to", most)
        if end > most + 1e-3:
            yield fault(
                f"{path}.to", "{:length} is past the beam, at {:length}", end, most, advice="Correct it."
            )
        elif end <= start:
            yield Finding(path, "covers no length", "Make to greater than from.")
        elif end - start < h / 10 < inf and way != "horizontal":
            yield doubt(
                path,
                Message("covers only {:length}", end - start),
                "Are from and to in m or ft? If so, write the unit.",
            )
    if way != "bars" and area_of(entry[way]) > 0.1 * values.get("b", nan) * entry.get("spacing", nan):
        yield Finding(f"{path}.{way}", "are too close to be built", "Check the unit of their spacing.")
    if length == inf and "a" in values and way != "horizontal" and entry.keys() & {"path", "from", "to"}:
        yield Finding(
            path, "is placed along a shear span whose length is not known", "Add span and overhang."
        )
