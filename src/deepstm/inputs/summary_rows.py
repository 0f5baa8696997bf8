"""Rows that sum up a table's others, and so are no members."""

import re
from collections.abc import Iterable, Sequence
from statistics import fmean

from deepstm.inputs.header import Row, text_of

SUMMARIES = frozenset(("total", "totals", "subtotal", "sum", "mean", "average"))
"""The names that no member may have."""
MOST_CLOSING = 12
_MEAN = r"(overall |total )?(means?|averages?|avg|ave)( values?| of .*| ?\(.*\))?"
_STATISTIC = (
    r"s\.?d|std? ?dev\w*|std|standard deviation|c\.?o\.?v|cv|variance|median|min(imum)?|max(imum)?|count"
)


def closing(tail: Sequence[Row], name: int) -> int:
    """How many of a table's last rows are its means and their statistics. `name` is the place of the names."""
    count = 0
    for back, row in enumerate(reversed(tail), 1):
        texts = [text_of(cell).strip(" :=.").lower() for cell in row]
        if not any(texts):
            continue
        label = texts[name] if name < len(texts) and texts[name] else next(filter(None, texts))
        if re.fullmatch(_MEAN, label):
            count = back
        elif re.fullmatch(rf"({_STATISTIC})( ?\(.*\))?", label):
            # Above the means, a row named Max may be a member.
            continue
        elif sum(map(bool, texts)) > 1:
            break
    return count


def is_mean_of(last: Row, others: Iterable[Row], places: Sequence[int]) -> bool:
    """Whether a row that has no name holds the mean of each column that varies, in two columns or more."""
    rows, matches = list(others), 0
    for place in places:
        own, numbers = (
            _number(last, place),
            [each for row in rows if (each := _number(row, place)) is not None],
        )
        if own is not None and len(set(numbers)) > 1:
            if abs(own - fmean(numbers)) > 0.01 * abs(own):
                return False
            matches += 1
    return matches > 1


def _number(row: Row, place: int) -> float | None:
    try:
        return float(text_of(row[place]).replace(",", "."))
    except (ValueError, IndexError):
        return None
