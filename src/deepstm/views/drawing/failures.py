"""Where each failing check is, and the list that explains its mark."""

from collections import defaultdict

from deepstm.model.geometry import Point
from deepstm.results import Check, Result
from deepstm.units import System, quantity
from deepstm.views import verdict
from deepstm.views.drawing.marks import Flag, Scene
from deepstm.views.numbers import ratio

MOST_MARKED = 30
MOST_LINES = 6
"""A longer list runs on as one paragraph."""
LONGEST_NAME = 40
"""A combination with a longer name goes by its number in the table of combinations."""


def flagged(scene: Scene, result: Result, drawn: str | None, system: System) -> tuple[Scene, list[str]]:
    """The scene with a mark for each check that fails, and their list in paragraphs.

    `drawn` names the combination that the scene shows.
    """
    failed = verdict.failures(result)
    marks: defaultdict[tuple[Point, ...], list[str]] = defaultdict(list)
    checked = (each.name for each in result.combinations if each.checked)
    names = {name: f"combination {n}" for n, name in enumerate(checked, 1) if len(name) > LONGEST_NAME}
    entries = []
    for number, check in enumerate(failed[:MOST_MARKED], 1):
        place = tuple((round(x), round(y)) for x, y in _place(check, scene))
        marks[place].append(f"F{number}")
        other = check.combination not in (None, drawn) and result.combinations[1:]
        loads = names.get(check.combination or "", check.combination)
        where = f", under {loads}" if other else "" if place or scene.panels else ", throughout"
        entries.append(f"F{number}: {check.title}, {_shortfall(check, system)}{where}.")
    entries += [f"{len(failed) - MOST_MARKED} more fail, and are not marked."] * (len(failed) > MOST_MARKED)
    flags = [Flag(place, names) for place, names in marks.items()]
    return scene._replace(flags=flags), [" ".join(entries)] if len(entries) > MOST_LINES else entries


def _place(check: Check, scene: Scene) -> tuple[Point, ...]:
    names = check.subject.nodes if check.subject else ()
    return check.place or tuple((node.x, node.y) for node in scene.truss.nodes if node.id in names)


def _shortfall(check: Check, system: System) -> str:
    if check.capacity > 0 or check.demand is None:
        return f"ratio {ratio(check.ratio)}"
    size = quantity(check.demand, check.dimension, system)
    return f"{size} of them" if check.category == "scope" and not check.dimension else f"{size} against none"
