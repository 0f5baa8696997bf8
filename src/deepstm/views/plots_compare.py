"""A comparison as plots: each method against the tests, and each series' strength against its depth."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from deepstm.formula import Array
from deepstm.members import Beam, Corbel, Joint, Member
from deepstm.studies.compare import NO_SERIES, Column, Comparison, Rows
from deepstm.studies.published import ETA
from deepstm.units import UNITS, System
from deepstm.views import plots
from deepstm.views.figure import INK, canvas, save
from deepstm.views.files import AnyPath

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import FigureBase

MOST_SERIES = 12
MOST_IN_FULL = 3
"""Up to this many methods have a row of three panels each. More have one panel each."""
PAGE = 13.0
"""The greatest height, in inches. At that, the plots have the proportions of a sheet of Letter paper or A4."""
CROWD = 2000
"""More points than this are drawn as pixels, even in an SVG."""
TEST: dict[str, Any] = {"color": INK, "marker": "o", "linewidth": 1.8, "markersize": 5, "zorder": 3}


class _Specimens(NamedTuple):
    """Each member's tested strength, proportion and depth, in the units of the plots. NaN stands for not known."""

    V_exp: Array
    proportions: Array
    depths: Array


def write_comparison(comparison: Comparison, path: AnyPath, system: System) -> None:
    """Write the plots of a comparison to a file."""
    with canvas(plots.WIDTH, plots.ROW) as figure:
        figure.set_figheight(plot_comparison(figure, comparison, system))
        save(figure, path)


def plot_comparison(figure: "FigureBase", comparison: Comparison, system: System) -> float:
    """Fill a figure with whichever plots the members allow, and return the height that suits them."""
    members = comparison.members
    groups: defaultdict[str, list[int]] = defaultdict(list)
    for row, member in enumerate(members):
        groups[member.series or NO_SERIES].append(row)
    series = {name: np.array(rows) for name, rows in groups.items()}
    table = np.array([(member.V_exp, *_shape(member)) for member in members], dtype=float)
    specimens = _Specimens(*(table / (UNITS[system]["force"].size, 1.0, UNITS[system]["length"].size)).T)
    tested = [column for column in comparison.columns if np.isfinite(column.ratio).any()]
    sized = {name: rows for name, rows in series.items() if len(set(_finite(specimens.depths[rows]))) > 1}
    counts = (
        _grid(len(tested))[0] if tested[MOST_IN_FULL:] else len(tested),
        _grid(min(len(sized), MOST_SERIES))[0],
    )
    heights = [plots.ROW * count + 1.0 for count in counts if count]
    if not heights:
        message = "Nothing to plot: no member has both V_exp and a prediction, and no series has two depths."
        figure.text(0.5, 0.5, message, ha="center")
        return 1.0
    parts = iter(figure.subfigures(len(heights), squeeze=False, height_ratios=heights).flat)
    if tested:
        _against_tests(next(parts), comparison, tested, series, specimens, system)
    if sized:
        _against_depth(next(parts), comparison, sized, specimens, system)
    return min(sum(heights), PAGE)


def _grid(panels: int) -> tuple[int, int]:
    """The rows and the columns that hold this many panels."""
    columns = 3 if panels <= 6 else 4 if panels <= 16 else 5
    return math.ceil(panels / columns), min(panels, columns)


def _shape(member: Member) -> tuple[float | None, float | None]:
    """A member's proportion and its depth: a/d and d of a beam or a corbel, hb/hc and hb of a joint."""
    if isinstance(member, Joint):
        return member.hb / member.hc, member.hb
    return (
        (member.a / member.d, member.d)
        if isinstance(member, Beam | Corbel) and member.a and member.d
        else (None, None)
    )


def _shape_names(member: Member, system: System) -> tuple[str, str]:
    joint = isinstance(member, Joint)
    return "hb/hc" if joint else "a/d", plots.titled(
        "depth hb" if joint else "effective depth d", "length", system
    )


def _assumed_note(members: Sequence[Member]) -> str:
    return " Some inputs are assumed." if any(member.assumed for member in members) else ""


def _finite(values: Array) -> Array:
    return values[np.isfinite(values)]


def _against_tests(
    figure: "FigureBase",
    comparison: Comparison,
    columns: Sequence[Column],
    series: dict[str, Rows],
    specimens: _Specimens,
    system: System,
) -> None:
    """A row for each method: test against prediction, and their ratio against proportion and depth.

    Of many methods, each has only the first of those panels.
    """
    members, (tests, proportions, depths) = comparison.members, specimens
    if len(series) > len(plots.COLOURS):
        series = {"": np.arange(len(members))}
    figures = {each.method: each for each in comparison.statistics}
    size = 4.5 if len(members) <= 100 else 2.2
    figure.suptitle(
        f"Predictions against tests. A point below a dashed line is unconservative.{_assumed_note(members)}"
    )
    per_method = 1 if len(columns) > MOST_IN_FULL else 3
    grid = figure.add_gridspec(*(_grid(len(columns)) if per_method == 1 else (len(columns), 3)))
    for place, column in enumerate(columns):
        panels = [figure.add_subplot(grid[per_method * place + count]) for count in range(per_method)]
        predicted, rated = column.Vn / UNITS[system]["force"].size, np.isfinite(column.ratio)
        pairs = (predicted, tests), (proportions, column.ratio), (depths, column.ratio)
        for axes, (x, y) in zip(panels, pairs, strict=False):
            for number, rows in enumerate(series.values()):
                for hollow in (False, True):
                    shown = rows[rated[rows] & (column.out_of_scope[rows] == hollow)]
                    style = plots.line_style(number) | (plots.HOLLOW if hollow else {"linestyle": ""})
                    axes.plot(
                        x[shown],
                        y[shown],
                        ms=size,
                        mew=0.6,
                        alpha=0.8,
                        rasterized=len(shown) > CROWD,
                        **style,
                    )
        forces = [plots.titled(each, "force", system) for each in ("Vn", "V_exp")]
        plots.finish(panels[0], forces[0], forces[1], column.method)
        panels[0].locator_params(nbins=5)
        _one_to_one(panels[0], np.concatenate([predicted[rated], tests[rated]]))
        found = figures[column.method]
        words = (f"{name} {value:.2f}" for name, value in (("mean", found.mean), ("CoV", found.cov)) if value)
        titles = ", ".join([f"n = {found.n}", *words]), ""
        if per_method == 1:
            summary = titles[0].replace(", ", "\n")
            panels[0].text(0.98, 0.03, summary, ha="right", va="bottom", transform=panels[0].transAxes)
        names = _shape_names(members[int(rated.argmax())], system)
        for axes, label, title in zip(panels[1:], names, titles, strict=False):
            plots.mark_unity(axes)
            axes.locator_params(axis="x", nbins=5)
            plots.finish(axes, label, "V_exp / Vn", title)
    named = [(plots.name(name), plots.line_style(n) | {"linestyle": ""}) for n, name in enumerate(series)]
    beyond = any((column.out_of_scope & np.isfinite(column.ratio)).any() for column in columns)
    plots.key(figure, [*(named if len(named) > 1 else ()), *([plots.OUT_OF_SCOPE] if beyond else ())])


def _one_to_one(axes: "Axes", forces: Array) -> None:
    """Give both axes one range, logarithmic if it is wide, and draw the line on which they agree."""
    low, high = 0.0, 1.08 * forces.max()
    if high > 30 * forces.min():
        low, high = forces.min() / 1.3, 1.2 * high
        axes.set(xscale="log", yscale="log")
        axes.minorticks_off()
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter("{x:g}")
    axes.plot([low, high], [low, high], color=INK, linewidth=0.8, linestyle="--")
    axes.set(xlim=(low, high), ylim=(low, high))


def _against_depth(
    figure: "FigureBase",
    comparison: Comparison,
    series: dict[str, Rows],
    specimens: _Specimens,
    system: System,
) -> None:
    """A panel for each series, with its tests, our predictions and any published figures."""
    force, members = UNITS[system]["force"].size, comparison.members
    lines = {"test": (specimens.V_exp, np.zeros(len(members), dtype=bool), TEST)}
    for number, column in enumerate(comparison.columns):
        lines[column.method] = column.Vn / force, column.out_of_scope, plots.line_style(number)
    for paper in (each for each in comparison.published if each.key != ETA):
        values = np.full(len(members), np.nan)
        values[[each.row for each in paper.figures]] = [each.published / force for each in paper.figures]
        lines[paper.key] = values, lines["test"][1], plots.line_style(len(lines) - 1) | {"linestyle": ":"}
    largest = sorted(series, key=lambda name: -len(series[name]))[:MOST_SERIES]
    some = f", for the {MOST_SERIES} largest of {len(series)} series" if len(series) > MOST_SERIES else ""
    figure.suptitle(f"Strength against depth{some}.{_assumed_note(members)}")
    drawn = {}
    for place, name in enumerate((name for name in series if name in largest), 1):
        axes = figure.add_subplot(*_grid(len(largest)), place)
        rows = series[name][np.argsort(specimens.depths[series[name]])]
        for label, (values, beyond, style) in lines.items():
            own = rows[np.isfinite(values[rows])]
            if len(own):
                drawn[label] = style
                # A line means nothing where several members share a depth.
                joined = {} if len(set(specimens.depths[own])) == len(own) else {"linestyle": ""}
                style = {"linewidth": 0.9, "markersize": 3.5, "rasterized": len(own) > CROWD} | style | joined
                axes.plot(specimens.depths[own], values[own], **style)
                if len(hollow := own[beyond[own]]):
                    axes.plot(specimens.depths[hollow], values[hollow], **style | plots.HOLLOW)
                    drawn[plots.OUT_OF_SCOPE[0]] = plots.OUT_OF_SCOPE[1]
        depth = _shape_names(members[rows[0]], system)[1]
        plots.finish(axes, depth, plots.titled("shear strength", "force", system), plots.name(name))
    entries = sorted(drawn.items(), key=lambda entry: entry == plots.OUT_OF_SCOPE)
    plots.key(figure, [(plots.name(label) if label in lines else label, style) for label, style in entries])
