"""The rules for corbels that ACI and AASHTO share, and those of the PCI Design Handbook for dapped ends."""

import math

from deepstm.codes.base import Nib, Requirement, Web
from deepstm.codes.notation import in_psi
from deepstm.codes.provisions import PCI
from deepstm.formula import Constant, Real, maximum, minimum, named, scalar, sqrt

FRICTION = Constant(1.4, "μ")
"""Across concrete that is cast in one piece."""


def tension_steel(nib: Nib) -> Real:
    """An, for the horizontal force alone, in mm²."""
    return named("An", nib.N / (nib.phi * nib.fy), "area")


def friction_yield(web: Web) -> Real:
    """The most yield strength that counts in shear friction."""
    return in_psi(web.us_units, 420, 60_000, "stress")


def friction_steel(web: Web, nib: Nib) -> Real:
    """Avf, for shear friction across the root, in mm²."""
    stress = minimum(nib.fy, friction_yield(web))
    return named("Avf", nib.V / (nib.phi * (FRICTION * web.lam * stress)), "area")


def within(length: Real, spacing: Real) -> Real:
    """A length, less any part of it that no stirrup at this spacing can be counted on to serve."""
    spaces = scalar(length) / scalar(spacing)
    count = math.floor(spaces + 0.5) if spaces >= 1 - 1e-9 else 0
    return Constant(count, "ns") * spacing if count < spaces - 1e-9 else length


def span(nib: Nib, longest: Real, clause: str) -> Requirement:
    """Beyond this it is not a corbel."""
    advice = "Its load is too far out for a corbel: check it as a cantilever, with member: deep-beam."
    return Requirement(
        "span of the corbel", clause, ("a", nib.a), ("amax", longest), "length", "scope", advice
    )


def stirrup_steel(web: Web) -> Real:
    """Ah, within two thirds of d from the primary tie, in mm²."""
    return web.rho_h * web.b * within(2 * web.d / 3, web.sh)


def edge_depth(web: Web, nib: Nib, clause: str) -> Requirement:
    """The depth must be at least 0.5 d at the outer edge of the bearing."""
    advice = "Deepen it to {:length} under the outer edge of the bearing."
    sides = ("hmin", 0.5 * web.d), ("he", nib.h_edge)
    return Requirement("depth at the edge of the bearing", clause, *sides, "length", "detailing", advice)


def shear_limit(nib: Nib, strength: Real, clause: str) -> Requirement:
    """The shear, against the most design strength that the concrete at the root may be taken to have."""
    advice = "More steel cannot help: for a shear of {:force}, raise b, d or fc."
    return Requirement(
        "maximum shear", clause, ("Vu", nib.V), ("φVmax", strength), "force", "strength", advice
    )


def minimum_tie(web: Web, nib: Nib, clause: str) -> Requirement:
    """0.04 (fc/fy) b d."""
    sides = ("As,min", 0.04 * web.fc * web.b * web.d / nib.fy), ("As", nib.As)
    return Requirement("minimum primary tie", clause, *sides, "area", "detailing", "Raise As to {:area}.")


def closed_stirrups(web: Web, nib: Nib, clause: str, tie: Real | None = None) -> Requirement:
    """0.5 (As − An), parallel to the primary tie. As is what that has, unless `tie` says what it needs."""
    required = 0.5 * maximum((nib.As if tie is None else tie) - tension_steel(nib), 0.0)
    advice = "Provide closed horizontal stirrups of {:area} within 2d/3 of the primary tie (Avh and sh)."
    sides = ("Ah,min", required), ("Ah", stirrup_steel(web))
    return Requirement("closed stirrups", clause, *sides, "area", "detailing", advice)


def dapped_end(web: Web, nib: Nib, hanger: Real) -> list[Requirement]:
    """The rules for a nib whose `a` runs to the centroid of the hanger, which has this design strength."""
    bending = (nib.V * nib.a + nib.N * nib.h) / (nib.phi * nib.fy * web.d)
    tie = maximum(bending, 2 * friction_steel(web, nib) / 3 + tension_steel(nib))
    phi = Constant(0.75, "φ")
    concrete = named(
        "Vc", in_psi(web.us_units, 0.17, 2, "root_stress") * web.lam * sqrt(web.fc) * web.b * web.d, "force"
    )
    vertical = named("Av", web.rho_v * web.b * within(nib.a, web.sv), "area")
    shear = phi * (vertical * nib.fyv + named("Ah", stirrup_steel(web), "area") * nib.fyh + concrete)
    least = maximum(nib.V / phi - concrete, 0.0) / (2 * nib.fyv)
    return [
        Requirement(
            *("span of the nib", PCI, ("a", nib.a), ("amax", web.d), "length", "scope"),
            "These rules hold up to a/d = 1: move the hanger nearer the bearing, or deepen the nib.",
        ),
        Requirement(
            *("hanger at the notch", PCI, ("Vu", nib.V), ("φFn", hanger), "force", "strength"),
            "Group stirrups at the notch for the whole reaction of {:force}.",
        ),
        Requirement(
            *("nib tie", PCI, ("As,min", tie), ("As", nib.As), "area", "strength"), "Raise its As to {:area}."
        ),
        Requirement(
            *("shear in the nib", PCI, ("Vu", nib.V), ("φVn", shear), "force", "strength"),
            "For a shear of {:force}, add vertical and horizontal stirrups in the nib (Av and Avh), or deepen it.",
        ),
        closed_stirrups(web, nib, PCI, tie),
        Requirement(
            *("vertical stirrups in the nib", PCI, ("Av,min", least), ("Av", vertical), "area", "detailing"),
            "Provide {:area} of vertical stirrups between the bearing and the hanger (Av and sv).",
        ),
    ]
