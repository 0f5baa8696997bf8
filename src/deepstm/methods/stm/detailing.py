"""What a code asks of a member beyond its truss: web steel and its spacing, and the ceiling on shear."""

import math

from deepstm.codes import Code
from deepstm.formula import Real, value_of
from deepstm.members import LAMBDA, Beam, Truss
from deepstm.members.base import StrutAndTieMember
from deepstm.methods.stm.findings import as_formula
from deepstm.methods.stm.rules import Rules
from deepstm.results import Check, Omission, TrussResult
from deepstm.units import Message


def ceiling(rules: Rules, shear: float) -> list[Check]:
    """The greatest shear that the section may carry, where the code has one."""
    if rules.code.ceiling is None:
        return []
    limit = rules.code.ceiling(rules.region)
    strength = rules.factors.concrete * limit.value
    area = value_of(rules.region.b) * value_of(rules.region.d) * shear / value_of(strength)
    return [
        Check(
            id="shear-ceiling",
            title="shear ceiling",
            clause=limit.clause,
            demand=shear,
            capacity=value_of(strength),
            cure=Message("No steel can cure this: b × d must be at least {:area}, or fc must rise.", area),
            demand_formula=as_formula("Vu", shear, "force"),
            capacity_formula=as_formula("φVmax", strength, "force"),
        )
    ]


def diagonal_angles(truss: TrussResult) -> list[float]:
    """To the horizontal, of the struts that are neither level nor upright."""
    nodes = {node.id: node for node in truss.nodes}
    struts = [(nodes[bar.start], nodes[bar.end]) for bar in truss.bars if bar.force < 0]
    runs = [(abs(end.y - start.y), abs(end.x - start.x)) for start, end in struts]
    return [math.atan2(rise, run) for rise, run in runs if min(rise, run) > 1e-6 * max(rise, run)]


def web_steel(
    rules: Rules, member: StrutAndTieMember, angles: list[float], *, absent_if_unstated: bool
) -> tuple[list[Check], list[Omission]]:
    """The least ratios and the greatest spacings. Steel that is not mentioned is either absent or unknown."""
    checks, omissions = [], []
    ways = {"vertical": (member.rho_v, member.sv, "v"), "horizontal": (member.rho_h, member.sh, "h")}
    for rule in rules.code.web_rules(rules.region, angles):
        way = ways.get(rule.id.removeprefix("web-"))
        if way and way[0] is None and not absent_if_unstated:
            omissions.append(Omission(rule.title, f"it needs rho_{way[2]}", "detailing"))
            continue
        least = float(value_of(rule.least))
        checks.append(
            Check(
                id=rule.id,
                title=rule.title,
                clause=rule.clause,
                demand=least,
                capacity=value_of(rule.provided),
                dimension="",
                category="detailing",
                cure=Message("Provide rho_{} of at least {:.4g}.", way[2], _round_up(least)) if way else "",
                demand_formula=as_formula("ρmin", rule.least, ""),
                capacity_formula=as_formula("ρ", rule.provided, ""),
            )
        )
    limit = rules.code.web_spacing(rules.region)
    unknown = [f"s{letter}" for ratio, spacing, letter in ways.values() if ratio and spacing is None]
    if unknown:
        omissions.append(
            Omission("spacing of the web steel", f"it needs {' and '.join(unknown)}", "detailing")
        )
    for name, (ratio, spacing, letter) in ways.items():
        if ratio and spacing is not None:
            checks.append(_spacing(name, f"s{letter}", spacing, limit.value, limit.clause))
    return checks, omissions


def material_assumptions(rules: Rules, member: StrutAndTieMember) -> list[str]:
    """The defaults that the code's rules were given."""
    notes: list[str] = []
    if rules.code.softening:
        strain = {
            "full": "the tie's full strain",
            "half": "half the tie's strain",
            "yield": "the yield strain",
        }
        modulus = value_of(rules.region.Es)
        notes.append(
            Message("Struts are softened by {}, with Es = {:stress}.", strain[member.tie_strain], modulus)
        )
    if rules.code.back_face_anchorages and member.anchorage is None:
        notes.append("Ties are anchored by bond, so they do not load the back faces of their nodes.")
    if member.concrete != "normal":
        notes.append(f"λ = {LAMBDA[member.concrete]:g} for {member.concrete} concrete.")
    return notes


def steel_warnings(code: Code, member: Beam | Truss) -> list[str]:
    """Of steel that is stronger than the code lets a design count on."""
    own = [each.fy for each in (member.bars if isinstance(member, Truss) else member.extra_ties)]
    strongest = max(
        filter(None, (member.fy, member.rho_v and member.fyv, member.rho_h and member.fyh, *own)), default=0.0
    )
    if strongest <= code.greatest_fy:
        return []
    template = (
        "A yield strength of {:stress} is used in full, but this code lets a design count on about {:stress}."
    )
    return [Message(template, strongest, code.greatest_fy)]


def _spacing(name: str, symbol: str, spacing: float, limit: Real, clause: str) -> Check:
    return Check(
        id=f"spacing-{name}",
        title=f"spacing of {name} web steel",
        clause=clause,
        demand=spacing,
        capacity=float(value_of(limit)),
        dimension="length",
        category="detailing",
        cure=Message("Close {} to {:length} or less.", symbol, value_of(limit)),
        demand_formula=as_formula(symbol, spacing, "length"),
        capacity_formula=as_formula("smax", limit, "length"),
    )


def _round_up(ratio: float) -> float:
    return math.ceil(ratio * 1e5 - 1e-6) / 1e5
