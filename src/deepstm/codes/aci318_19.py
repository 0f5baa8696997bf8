"""ACI 318-19: Chapter 23, §9.9 and §25.4, where they differ from the 2014 edition."""

import numpy as np

from deepstm.codes import aci318_08 as earlier
from deepstm.codes import aci318_14
from deepstm.codes.base import (
    RIGHT_ANGLE,
    AnchoredBar,
    Development,
    Limit,
    PileCapRules,
    StrutRule,
    Web,
    foot,
    spaced_within,
)
from deepstm.codes.notation import in_psi
from deepstm.codes.provisions import graded, on_yield
from deepstm.formula import (
    Constant,
    Number,
    Real,
    at_least,
    choose,
    maximum,
    minimum,
    named,
    scalar,
    sqrt,
    value_of,
)
from deepstm.model.model import StrutKind
from deepstm.results import Omission
from deepstm.units import INCH, Message

GRID_RATIO = 0.0025
CORBEL_CLAUSES = ("23.2.10", "16.5.2.2", "16.5.2.4", "23.2.10", "16.5.5.2")


def size_factor(web: Web) -> Real:
    """λs (Eq. 23.4.4.1)."""
    inch_pound, metric = Constant(10 * INCH, dimension="length"), Constant(0.004, dimension="per_length")
    return named("λs", minimum(sqrt(2 / (1 + choose(web.us_units, web.d / inch_pound, metric * web.d))), 1.0))


def diagonal_tension_limit(web: Web) -> Real:
    """The shear over tan θ up to which a strut without distributed steel keeps βs = 0.75, in N (Eq. 23.4.4)."""
    stress = in_psi(web.us_units, 0.42, 5, "root_stress") * web.lam * size_factor(web) * sqrt(web.fc)
    return stress * web.b * web.d


def minimum_crossing(web: Web, rho: Real, spacing: Real) -> Number:
    """The least angle at which steel in one direction reinforces a strut (Table 23.5.1); infinite if at none."""
    sine = sqrt(GRID_RATIO / maximum(value_of(rho), GRID_RATIO))
    enough = at_least(rho, GRID_RATIO) & spaced_within(spacing, foot(web))
    return np.where(enough, maximum(np.arcsin(sine), earlier.MINIMUM_CROSSING), np.inf)


def strut_rules(web: Web, kind: StrutKind) -> list[StrutRule]:
    """Table 23.4.3(a): an interior strut takes 0.75 if it meets §23.5 or §23.4.4, and 0.40 always."""
    if kind != "interior":
        return earlier.strut_rules(web, kind)
    vertical = minimum_crossing(web, web.rho_v, web.sv)
    horizontal = minimum_crossing(web, web.rho_h, web.sh)
    grid = np.isfinite(vertical) & np.isfinite(horizontal)
    full = earlier.strut_stress(web, 0.75)
    bare = np.where(grid, np.inf, 0.0)
    return [
        StrutRule(full, 0.0, np.where(grid, RIGHT_ANGLE, RIGHT_ANGLE - vertical)),
        StrutRule(full, bare + horizontal),
        StrutRule(full, bare, shear_per_slope=diagonal_tension_limit(web), clause="23.4.4"),
        StrutRule(earlier.strut_stress(web, 0.40), bare),
    ]


def development(web: Web, bar: AnchoredBar) -> Development | None:
    """§25.4, with no credit for confining ties."""
    if bar.kind == "straight":
        grade = Constant(1.0 if bar.fy <= 420 else 1.15 if bar.fy <= 552 else 1.3, "ψg")
        why = "25.4.2.2 and 9.7.1.4 ask for it along bars of this grade"
        ties = (("transverse steel (Ktr)", why),) if bar.fy >= 550 else ()
        return Development(earlier.straight_length(web, bar, grade), "25.4.2.4", unchecked=ties)
    hook = bar.kind == "hook"
    if not hook and not earlier.head_is_covered(web, bar):
        return None
    small = scalar(bar.db) <= 36
    spacing = Constant(1.0 if small and at_least(bar.spacing, 6 * bar.db) else 1.6, "ψr" if hook else "ψp")
    location = Constant(1.0 if small and at_least(bar.cover, 6 * bar.db) else 1.25, "ψo")
    strength = named("ψc", minimum(web.fc / in_psi(web.us_units, 105, 15_000, "stress") + 0.6, 1.0))
    pull = earlier.coated_yield(bar) * spacing * location * strength * bar.db**1.5
    divisors = (23, 55) if hook else (31, 75)
    bond = in_psi(web.us_units, *divisors, "root_line_load") * earlier.root_strength(web)
    length = earlier.at_least_eight_diameters(pull / bond, bar, web.us_units)
    if hook:
        return Development(
            length, "25.4.3.1", unchecked=earlier.hook_ties(web, bar, "25.4.3.4"), symbol="ldh"
        )
    return Development(length, "25.4.4.2", minimum_cover=2, minimum_spacing=3, symbol="ldt")


def stirrup_legs(web: Web, spacing: float, shear: float) -> list[Omission]:
    """Table 9.7.6.2.2 spaces legs across the web within d and 600, or half of that where Vs > 0.33 √fc b d.

    Vc is taken as 0.17 λ √fc b d. Whether the table binds a deep beam is not confirmed, so it decides nothing.
    """
    heavy = shear > earlier.PHI * (0.17 * web.lam + 0.33) * scalar(sqrt(web.fc) * web.b * web.d)
    limit = min(scalar(web.d), 2 * scalar(foot(web))) / (2 if heavy else 1)
    why = Message(
        "they may be {:length} apart, and 9.7.6.2.2, if it binds here, allows {:length}", spacing, limit
    )
    return [Omission("stirrup legs across the web", why, "detailing")] if spacing > limit else []


CODE = aci318_14.CODE._replace(
    name="aci318-19",
    title="ACI 318-19 Chapter 23",
    provisions=(
        *graded(
            "seen twice",
            {
                "23.4.3": "Struts",
                "23.4.4": "Diagonal tension in a strut without web steel",
                "23.9.2": "Nodal zones",
                "23.7.2": "Ties",
                "23.2.6": "Struts and nodes within the concrete",
                "23.2.7": "Minimum angle",
                "9.9.2.1": "Maximum shear",
                "9.9.3.1": "Minimum web steel",
                "9.9.4.3": "Spacing of web steel",
                "9.6.1.2-3": "Minimum flexural steel",
                "25.2.1-2": "Clear spacing of bars",
                "25.4.2.4": "Straight bars",
                "25.4.3.1": "Hooks",
                "25.4.4.2": "Heads",
                "16.5.2.2": "Depth at the edge of a corbel's bearing",
                "16.5.2.4": "Maximum shear in a corbel",
                "16.5.5.2": "Closed stirrups in a corbel",
                "13.4.6": "Minimum depth of a pile cap",
            },
        ),
        *graded(
            "seen once",
            {
                "23.2.10": "Span of a corbel, and its minimum primary tie",
                "24.3.2": "Spacing of bars, for crack control",
            },
        ),
    ),
    corbel=lambda web, nib: earlier.corbel(web, nib, CORBEL_CLAUSES),
    minimum_corbel_tension=0.0,
    # Sources differ on whether βs is 0.60λ or follows Table 23.4.3(a), so a pile cap takes the lesser.
    pile_cap=PileCapRules(
        lambda web: Limit(foot(web), "13.4.6"),
        lambda web: earlier.effective_strength(web.fc, named("βs", 0.60 * web.lam)),
    ),
    strut_rules=strut_rules,
    development=development,
    stirrup_legs=stirrup_legs,
    credits_confinement=True,
    yield_source=on_yield("seen once", "Table 20.2.2.4(a)"),
)
