"""The report of a comparison with tests: the statistics, the plots, and then each prediction."""

from datetime import date

from deepstm.studies.compare import Comparison
from deepstm.units import System
from deepstm.views import compare, plots
from deepstm.views.figure import canvas, render
from deepstm.views.page import Block, Heading, Table, section
from deepstm.views.plots_compare import plot_comparison
from deepstm.views.report import front
from deepstm.views.report.parts import Drawing, Part

CAPTION = "V_exp is the shear at failure in the test, and Vn is the nominal strength, before any factor."


def content(comparison: Comparison, system: System, day: date, *, summary: bool) -> list[Part]:
    """With `summary`, the predictions for each member are left out."""
    with canvas(plots.WIDTH, plots.ROW) as figure:
        figure.set_figheight(plot_comparison(figure, comparison, system))
        image = render(figure, ".svg").decode()
    members = comparison.members
    count = f"{len(members):,} member{'s' * (len(members) > 1)}."
    return [
        front.title_block("Comparison with tests", count, members, day),
        *compare.statistics_blocks(comparison, system, summary),
        *section("Limits of the program", [front.SOURCES]),
        Heading("Plots"),
        Drawing([image], CAPTION),
        *([] if summary else map(_with_whole_names, compare.predictions(comparison, system))),
    ]


def _with_whole_names(block: Block) -> Block:
    """A table with its methods' names whole, and free to break after each hyphen as they do in the terminal."""
    if not isinstance(block, Table):
        return block
    return Table([header.replace("\n", "-\u200b") for header in block.headers], block.rows, block.align)
