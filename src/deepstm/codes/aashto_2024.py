"""AASHTO LRFD Bridge Design Specifications, 10th edition, which differs from the 8th in its development lengths."""

import math

from deepstm.codes import aashto_2017 as earlier
from deepstm.codes.aci318_08 import at_least_eight_diameters, coating_factor
from deepstm.codes.base import AnchoredBar, Development, Web
from deepstm.codes.provisions import graded
from deepstm.formula import Constant, Real, maximum, minimum, named, scalar
from deepstm.model.bars import US, metric_bar
from deepstm.units import INCH, KSI

ONE_KSI = Constant(KSI, dimension="stress")


def bond_length(web: Web, bar: AnchoredBar, stress: Real) -> Real:
    """Over which bond takes a stress off a bar (§5.10.8.2.1a), in mm, with ktr = 0 and fc at most 15 ksi."""
    strength = 1.97 * web.lam * minimum(web.fc / ONE_KSI, 15.0) ** 0.25
    basic = named("ldb", 0.17 * bar.db * (stress / ONE_KSI / strength) ** 2, "length")
    factors = Constant(min((1.3 if bar.top else 1.0) * coating_factor(bar), 1.7), "λrlλcf")
    return basic * factors * named("λrc", minimum(maximum(bar.db / bar.cb, 0.3), 1.0))


def hook_length(web: Web, bar: AnchoredBar) -> Real:
    """§5.10.8.2.4a, in mm: the bend bears a force Fh, and bond takes the rest."""
    db = scalar(bar.db)
    radius = named("R", (3.5 if db <= 25.5 else 4.5 if db <= 36 else 5.5) * bar.db, "length")
    bearing = named("Fh", bar.db * radius * earlier.interface_efficiency(web) * web.fc, "force")
    area = next((each for each in US.values() if math.isclose(each.diameter, db)), metric_bar(db)).area
    stress = maximum(bar.fy - bearing / Constant(area, "Ab", "area"), 0.0)
    return at_least_eight_diameters(bond_length(web, bar, stress) + radius + bar.db / 2, bar, us_units=True)


def development(web: Web, bar: AnchoredBar) -> Development | None:
    """Straight bars and hooks, with no credit for ties."""
    if bar.kind == "straight":
        length = maximum(bond_length(web, bar, bar.fy), Constant(12 * INCH, dimension="length"))
        return Development(length, "5.10.8.2.1a")
    return Development(hook_length(web, bar), "5.10.8.2.4a", symbol="ldh") if bar.kind == "hook" else None


CODE = earlier.CODE._replace(
    name="aashto-2024",
    title="AASHTO LRFD 2024 §5.8.2",
    provisions=(
        *(each for each in earlier.CODE.provisions if not each.clause.startswith("5.10.8")),
        *graded("seen twice", {"5.10.8.2.1a": "Straight bars", "5.10.8.2.4a": "Hooks"}),
    ),
    development=development,
)
