"""Joint shear strength in the codes where it is a factor times √fc times an effective area, in N."""

from deepstm.codes.notation import CodeNotation, in_psi
from deepstm.formula import Constant, Real, Term, given, minimum, named, sqrt, value_of
from deepstm.units import INCH

METRIC_NOTATION = CodeNotation({"fc": "fc′"})
NOTATION = METRIC_NOTATION._replace(psi=True)

ACI352_GAMMA = {
    (2, "continuous"): (20, 15, 12),
    (2, "discontinuous"): (15, 12, 8),
    (1, "continuous"): (24, 20, 15),
    (1, "discontinuous"): (20, 15, 12),
}
MABHAS9_GAMMA = (12, 9, 7.5)
ACI318_K = {
    "special": {"interior": (1.2, 1.7), "exterior": (1.0, 1.2), "roof": (1.0, 1.2), "knee": (0.7, 1.0)},
    "ordinary": {"interior": (1.7, 2.0), "exterior": (1.3, 1.7), "roof": (1.3, 1.7), "knee": (1.0, 1.3)},
}
"""Tables 18.8.4.3 and 15.4.2.3: without and with two transverse beams."""
ACI318_K_PSI = {0.7: 8, 1.0: 12, 1.2: 15, 1.3: 15, 1.7: 20, 2.0: 24}
"""What the inch-pound edition has in place of each."""
ASCE41_GAMMA = {
    True: {"interior": (15, 20), "exterior": (12, 15), "roof": (8, 8), "knee": (8, 8)},
    False: {"interior": (10, 12), "exterior": (6, 8), "roof": (4, 4), "knee": (4, 4)},
}
"""Table 10-12, by whether the hoops conform. It has no class for a roof joint, which takes the knee's."""
PROBABLE = Constant(1.25, "α")
"""The probable or expected stress in a beam's bars at a plastic hinge, over fy."""
ACI318_HOOP_LAYERS, ACI318_HOOP_SPACING = 2, {"SI": 200.0, "US": 8 * INCH}
"""The fewest layers of hoops, and their maximum spacing (§15.3.1)."""
ACI318_SPECIAL_SPACING = {"SI": 150.0, "US": 6 * INCH}
"""The most that §18.8.3 allows in a special moment frame. Without four beams, a quarter of the column may be less."""
CONFINING_SHARE = 0.75
"""A beam confines a face if it covers this share of its width."""
CONFINEMENT_CLASS = {"four": 0, "three": 1, "opposite": 1, "other": 2}


def aci352_width(bb: Real, bc: Real, hc: Real, eccentricity: Real) -> Real:
    """Effective joint width bj of ACI 352R-02 §4.3.1."""
    m = Constant(0.3 if value_of(eccentricity) > value_of(bc) / 8 else 0.5, "m")
    spread = bb
    for overhang in ((bc - bb) / 2 + eccentricity, (bc - bb) / 2 - eccentricity):
        if overhang > 0:
            spread = spread + minimum(m * hc / 2, overhang)
    return named("bj", minimum(minimum((bb + bc) / 2, spread), bc), "length")


def aci318_area(bb: Real, bc: Real, hc: Real, eccentricity: Real) -> Real:
    """Effective joint area Aj: the column's, unless that is wider than the beam.

    Then it is no wider than bb + hc, or than twice the distance from the beam's axis to the column's side.
    """
    return named("Aj", hc * (minimum(bc - 2 * eccentricity, bb + hc) if bc > bb else bc), "area")


def aci_lambda(lightweight: bool) -> Term:
    """λ of a joint, which is the same for any lightweight concrete."""
    return given("λ", 0.75 if lightweight else 1.0)


def root_in_psi(fc: Real, us_units: bool) -> Real:
    """√fc as a stress, with fc taken in psi; in MPa, that is 0.083 √fc."""
    return in_psi(us_units, 0.083, 1, "root_stress") * sqrt(fc)


def aci352(
    fc: Real, bj: Real, hc: Real, joint_type: int, column: str, confinement: str, us_units: bool = False
) -> Real:
    """ACI 352R-02 §4.3.1."""
    gamma = Constant(ACI352_GAMMA[joint_type, column][CONFINEMENT_CLASS[confinement]], "γ")
    return root_in_psi(fc, us_units) * gamma * bj * hc


def mabhas9(fc: Real, bj: Real, hc: Real, confinement: str) -> Real:
    """Iran's National Building Regulations, Part 9. The 0.13 appears to hold the material factor."""
    gamma = Constant(MABHAS9_GAMMA[CONFINEMENT_CLASS[confinement]], "γ")
    return Constant(0.13, dimension="root_stress") * sqrt(fc) * gamma * bj * hc


def aci318_19(
    fc: Real, lam: Real, area: Real, frame: str, position: str, confined: bool, us_units: bool = False
) -> Real:
    """ACI 318-19 Table 18.8.4.3 for a special moment frame, and Table 15.4.2.3 for an ordinary one."""
    k = ACI318_K[frame][position][confined]
    return in_psi(us_units, k, ACI318_K_PSI[k], "root_stress") * lam * sqrt(fc) * area


def asce41(
    fc: Real, lam: Real, area: Real, conforming: bool, position: str, confined: bool, us_units: bool = False
) -> Real:
    """ASCE 41-17 Table 10-12."""
    gamma = Constant(ASCE41_GAMMA[conforming][position][confined], "γ")
    return root_in_psi(fc, us_units) * gamma * lam * area
