"""What would give a shear span the strength that it lacks."""

import numpy as np

from deepstm.codes import Code
from deepstm.members import Beam
from deepstm.methods.spans import Spans
from deepstm.methods.stm import span_search
from deepstm.units import Dimension, Message

GROWTHS = np.concatenate([1.005 ** np.arange(1, 222), 3.02 * 1.02 ** np.arange(1, 250)])
"""The factors by which one input is raised in search of a cure."""
MOST_GROWTH = {"fc": 3.0, "b": 3.0, "h": 3.0}
CURES: tuple[tuple[tuple[str, ...], Dimension], ...] = (
    (("As",), "area"),
    (("support_plate",), "length"),
    (("load_plate",), "length"),
    (("fc",), "stress"),
    (("b",), "length"),
    (("h", "d"), "length"),
)


def span_cures(code: Code, beam: Beam) -> tuple[str, ...]:
    """The least rise in each single input that gives the strength, found by checking the altered beams."""
    assert beam.Vu is not None
    count = len(GROWTHS)
    spans = Spans.of([beam]).take(np.zeros(count * len(CURES), dtype=np.intp))
    for number, (keys, _) in enumerate(CURES):
        added = getattr(beam, keys[0]) * (np.minimum(GROWTHS, MOST_GROWTH.get(keys[0], np.inf)) - 1)
        for key in keys:
            getattr(spans, key)[number * count : (number + 1) * count] += added
    (design,) = span_search.optimise(code, spans, (True,))
    apart = (spans.support_plate + spans.load_plate) / 2 <= spans.a
    on_beam = ~(spans.support_plate / 2 > spans.overhang) & (
        spans.central | ~(spans.load_plate > spans.span - 2 * spans.a)
    )
    works = ((design.shear >= 1.001 * beam.Vu) & design.admissible & apart & on_beam).reshape(
        len(CURES), count
    )
    cures = []
    for number, (keys, dimension) in enumerate(CURES):
        if works[number].any():
            row = number * count + int(works[number].argmax())
            template = " and ".join(f"{key} to {{:{dimension}}}" for key in keys)
            kept = ", with the same web steel ratios" if keys == ("b",) else ""
            cures.append(
                Message(f"Raise {template}{kept}.", *(float(getattr(spans, key)[row]) for key in keys))
            )
    return tuple(cures)
