"""Tables with a column for each method, cut into as many as it takes to fit the page."""

from collections.abc import Mapping, Sequence

from deepstm.views.numbers import ABSENT
from deepstm.views.page import WIDTH, Block, Table

Cells = Sequence[str]
OUT_OF_SCOPE = "!"
"""Stands before a number from a method whose limits are broken."""


def side_by_side(leading: Mapping[str, Cells], align: str, methods: Mapping[str, Cells]) -> list[Block]:
    """Each table repeats the `leading` columns. A method with nothing to show is left out."""

    def width(header: str, cells: Cells) -> int:
        return 2 + max(map(len, (*header.split("\n"), *cells)))

    room = WIDTH + 2 - min(sum(width(*column) for column in leading.items()), WIDTH // 2)
    groups: list[dict[str, Cells]] = []
    for name, cells in methods.items():
        if all(cell in ("", ABSENT) for cell in cells):
            continue
        header = name.replace("-", "\n")
        if not groups or sum(width(*column) for column in groups[-1].items()) + width(header, cells) > room:
            groups.append({})
        groups[-1][header] = cells
    return [
        Table(
            [*leading, *group],
            list(zip(*leading.values(), *group.values(), strict=True)),
            align + "r" * len(group),
        )
        for group in groups
    ]
