"""A sweep as plots: strength, normalised strength and utilisation against what was varied."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from deepstm.results import Assessment, Result
from deepstm.studies.sweep import Axis, Sweep, Value, normalised
from deepstm.units import System, quantity, to_display
from deepstm.views import plots
from deepstm.views.figure import canvas, save
from deepstm.views.files import AnyPath
from deepstm.views.numbers import display

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import FigureBase

MOST_LINES = 9
MOST_MARKERS = 25
UTILISATION = "demand / design strength"


class Sample(NamedTuple):
    """One result, at one value of the input that runs along the panels."""

    x: Value
    assessment: Assessment
    result: Result


Measure = Callable[[Sample], float | None]


def write_sweep(sweep: Sweep, path: AnyPath, system: System) -> None:
    """Write the plots of a sweep to a file."""
    with canvas(plots.WIDTH, plots.ROW) as figure:
        figure.set_figheight(plot_sweep(figure, sweep, system))
        save(figure, path)


def plot_sweep(figure: "FigureBase", sweep: Sweep, system: System) -> float:
    """Fill a figure, and return the height that suits it.

    With one input there is a line for each method. With two, each method has a row of panels,
    with a line for each value of the second input.
    """
    first = next((n for n, axis in enumerate(sweep.axes) if isinstance(axis.values[0], float)), 0)
    along, other = sweep.axes[first], sweep.axes[1 - first] if len(sweep.axes) > 1 else None
    rows = _rows(sweep, first, system)
    samples = [sample for lines in rows.values() for line in lines.values() for sample in line]
    measures = _measures(samples, system)
    member = sweep.points[0].assessment.member
    notes = [
        f"{plots.name(member.name)} against {' and '.join(axis.key for axis in sweep.axes)}",
        "kept geometrically similar" if sweep.scaled else "",
        f"at {MOST_LINES} of the values of {other.key}" if other and len(other.values) > MOST_LINES else "",
        "on assumed inputs" if member.assumed else "",
        "" if measures else "with nothing to plot: no method gives a number",
    ]
    figure.suptitle(", ".join(filter(None, notes)))
    if not measures:
        return 1.0
    names = list(dict.fromkeys(name for lines in rows.values() for name in lines))
    # Lines often coincide, so each marker is a little smaller than the one that it may cover.
    looks = {name: plots.line_style(n) | {"markersize": max(7 - 1.5 * n, 4)} for n, name in enumerate(names)}
    grid = figure.subplots(len(rows), len(measures), squeeze=False)
    for panels, (title, lines) in zip(grid, rows.items(), strict=True):
        for axes, (label, measure) in zip(panels, measures.items(), strict=True):
            for name, line in lines.items():
                _line(axes, along, line, measure, looks[name], system)
            if label == UTILISATION:
                plots.mark_unity(axes)
            x = plots.titled(along.key, along.dimension, system)
            plots.finish(axes, x, label, title if axes is panels[0] else "")
            axes.set_visible(any(measure(sample) is not None for line in lines.values() for sample in line))
    beyond = any(sample.result.status == "out-of-scope" for sample in samples)
    plots.key(figure, [*looks.items(), *([plots.OUT_OF_SCOPE] if beyond else ())])
    return plots.ROW * len(rows) + 1.8


def _rows(sweep: Sweep, first: int, system: System) -> dict[str, dict[str, list[Sample]]]:
    """The lines of each row of panels, by the row's title and the line's name."""
    rows: defaultdict[str, defaultdict[str, list[Sample]]] = defaultdict(lambda: defaultdict(list))
    other = sweep.axes[1 - first] if len(sweep.axes) > 1 else None
    values = other.values if other else ()
    chosen = {
        values[n] for n in np.linspace(0, len(values) - 1, min(len(values), MOST_LINES)).round().astype(int)
    }
    for point in sweep.points:
        for result in point.assessment.results:
            sample = Sample(point.values[first], point.assessment, result)
            if other is None:
                rows[""][result.method].append(sample)
            elif (value := point.values[1 - first]) in chosen:
                rows[result.method][f"{other.key} = {_worded(other, value, system)}"].append(sample)
    kept = {
        title: {
            name: line for name, line in lines.items() if any(s.result.Vn or s.result.ratio for s in line)
        }
        for title, lines in rows.items()
    }
    return {title: lines for title, lines in kept.items() if lines}


def _worded(axis: Axis, value: Value, system: System) -> str:
    return quantity(value, axis.dimension, system) if isinstance(value, float) else plots.name(str(value))


def _measures(samples: Sequence[Sample], system: System) -> dict[str, Measure]:
    """What there is to plot, by the label of its axis."""

    def scaled(sample: Sample) -> float | None:
        found = normalised(sample.assessment.member, sample.result)
        return display(float(found.value), found.dimension, system) if found else None

    measures: dict[str, Measure] = {
        plots.titled("Vn", "force", system): lambda sample: display(sample.result.Vn, "force", system)
    }
    if scale := next(
        filter(None, (normalised(each.assessment.member, each.result) for each in samples)), None
    ):
        measures[plots.titled(scale.label, scale.dimension, system)] = scaled
    measures[UTILISATION] = lambda sample: display(sample.result.ratio, "", system)
    return {label: each for label, each in measures.items() if any(each(s) is not None for s in samples)}


def _line(
    axes: "Axes",
    along: Axis,
    samples: Sequence[Sample],
    measure: Measure,
    look: dict[str, Any],
    system: System,
) -> None:
    """A gap is left where the method gives no number. Choices that are not numbers are not joined."""
    numeric = isinstance(along.values[0], float)
    if numeric:
        samples = sorted(samples, key=lambda sample: float(sample.x))
        x = np.array([to_display(float(sample.x), along.dimension, system) for sample in samples])
    else:
        x = np.array([along.values.index(sample.x) for sample in samples])
        labels = [_worded(along, value, system) for value in along.values]
        axes.set_xticks(range(len(labels)), labels, rotation=20, ha="right")
        axes.set_xlim(-0.5, len(labels) - 0.5)
    y = np.array([measure(sample) for sample in samples], dtype=float)
    beyond = np.array([sample.result.status == "out-of-scope" for sample in samples])
    style: dict[str, Any] = look | {"linewidth": 1.1, "markevery": math.ceil(len(x) / MOST_MARKERS)}
    axes.plot(x, y, linestyle="-" if numeric else "", **style)
    axes.plot(x, np.where(beyond, y, np.nan), **style | plots.HOLLOW)
