"""ACI 318-25, where it differs from the 2019 edition: hooks, the planes of web steel, and the factors on snow."""

from deepstm.codes import aci318_08, aci318_14
from deepstm.codes import aci318_19 as earlier
from deepstm.codes.base import AnchoredBar, Development, Web, foot
from deepstm.codes.notation import in_psi
from deepstm.formula import Constant, at_least, scalar
from deepstm.results import Omission
from deepstm.units import Message

SIZE_FACTORS = ((29.0, 1.0), (36.0, 1.15), (44.0, 1.3))
"""ψs of a hook, for bars up to each diameter. Larger ones take 1.5."""


def development(web: Web, bar: AnchoredBar) -> Development | None:
    """§25.4, with no credit for ties. The sources differ on heads, so we hold no rule for them."""
    if bar.kind != "hook":
        return earlier.development(web, bar) if bar.kind == "straight" else None
    db = scalar(bar.db)
    size = Constant(next((factor for largest, factor in SIZE_FACTORS if db <= largest), 1.5), "ψs")
    covered = at_least(bar.cover, in_psi(web.us_units, 65, 2.5, "length"))
    cover = Constant(0.7 if covered and db <= 36 else 1.0, "ψcc")
    basic = aci318_14.basic_hook_length(web, aci318_08.coated_yield(bar) * size * cover * bar.db)
    length = aci318_08.at_least_eight_diameters(basic, bar, web.us_units)
    return Development(length, "25.4.3.1", unchecked=aci318_08.hook_ties(web, bar, "25.4.3"), symbol="ldh")


def planes_of_web_steel(web: Web) -> list[Omission]:
    """Web steel is taken to lie on both faces, which meets §9.9.4.4 and §23.5.2 unless they are far apart."""
    widest = 2 * scalar(foot(web))
    why = Message("9.9.4.4 and 23.5.2 ask for them no more than {:length} apart across the width", widest)
    return [Omission("planes of web steel", why, "detailing")] if web.b > widest + 100 else []


CODE = earlier.CODE._replace(
    name="aci318-25",
    title="ACI 318-25 Chapter 23",
    # That the other rules are unchanged rests on one source.
    provisions=tuple(
        each if each.clause == "25.4.3.1" else each._replace(grade="seen once")
        for each in earlier.CODE.provisions
        if each.clause != "25.4.4.2"
    ),
    combinations=lambda options: aci318_08.combinations(wind=1.0, snow=(1.0, 0.3, 0.15)),
    development=development,
    unchecked=planes_of_web_steel,
)
