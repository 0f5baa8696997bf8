"""The project's own estimate of a shear span's mean strength."""

from deepstm.methods.research import kinematic, russo, tan_cheng
from deepstm.methods.research.model import BEARINGS, SECTION, Estimate, Limit, Model
from deepstm.methods.spans import Spans


def estimate(s: Spans) -> Estimate:
    """The geometric mean of the three published models."""
    product = kinematic.estimate(s).Vn * russo.estimate(s).Vn * tan_cheng.estimate(s).Vn
    shear = 1.08 * product ** (1 / 3)
    return Estimate(shear, {"diagonal strut": shear}, interval=(0.76 * shear, 1.29 * shear))


method = Model(
    title="Best estimate of the mean strength",
    source="This project",
    inputs=(*SECTION, "h", "fy", *BEARINGS),
    limits=(Limit("a/d", 0.25, 2.5),),
    lightweight="No test here confirms this model for lightweight concrete.",
    estimate=estimate,
).method
