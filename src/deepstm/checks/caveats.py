"""What must be said beside a verdict: materials beyond a code's range, unused choices, and rules in doubt."""

from collections.abc import Iterator

from deepstm.analysis.combinations import is_factored
from deepstm.checks.findings import Found
from deepstm.codes import Code
from deepstm.codes.provisions import DOUBTS
from deepstm.formula import scalar
from deepstm.model.geometry import Line
from deepstm.model.model import Model, Options
from deepstm.results import Check, Omission
from deepstm.units import INCH, Message

THIN_COVER = {"SI": 20.0, "US": 1.25 * INCH}
"""In mm: less cover than this to the stirrups suggests that `cover` was taken from a drawing, as theirs."""
CHOICES = {
    **{
        key: key
        for key in ("gamma_c", "gamma_s", "alpha_cc", "combination_rule", "psi0", "psi0_snow", "psi2")
    },
    "crack_control": "crack_control",
    "strut_limit": "strut_steps or eps_1",
}
"""The options that only some editions use, each with its keys in the input."""


def warnings(code: Code, model: Model) -> Iterator[str]:
    """The warnings that hold whatever the truss or the field."""
    yield from _strong_steel(code, model)
    cover, stirrup = model.steel.cover, model.steel.vertical.diameter
    if cover and stirrup and cover - stirrup < THIN_COVER[model.options.units]:
        template = (
            "cover is measured to the main bars, and leaves the stirrups {:length}. Raise it by their size."
        )
        yield Message(template, cover - stirrup)
    source = code.combination_source
    if source.grade in DOUBTS and not (is_factored(model) or model.options.combinations):
        yield f"The load combinations ({source.clause}) are not confirmed. Check them against the code."


def _strong_steel(code: Code, model: Model) -> Iterator[str]:
    steel, doubt = model.steel, DOUBTS.get(code.yield_source.grade)
    grades = [
        (Line.between(*bar.path).horizontal and bar.ends[0].kind != "stirrup", bar.fy) for bar in steel.bars
    ]
    grades += [(way is steel.horizontal, way.fy) for way in (steel.horizontal, steel.vertical) if way.ratio]
    for longitudinal, what in ((True, "longitudinal bars"), (False, "stirrups and other steep ties")):
        limit = scalar(code.yield_limit(model.options.units == "US", longitudinal=longitudinal))
        strongest = max((fy for kind, fy in grades if kind is longitudinal), default=0.0)
        if strongest > 1.005 * limit:
            template = "Of a yield strength of {:stress}, this code credits {:stress} in {}.{}"
            yield Message(
                template, strongest, limit, what, f" That limit is not confirmed: {doubt}." if doubt else ""
            )


def notes(code: Code, model: Model) -> Iterator[Found]:
    """The assumptions and omissions that hold whatever the truss or the field."""
    if model.concrete.fc > 1.005 * code.strongest_concrete:
        why = Message("this code's rules are taken to cover it only up to {:stress}", code.strongest_concrete)
        yield Omission("concrete of this strength", why, "scope")
    for option, keys in CHOICES.items():
        if option not in code.reads and getattr(model.options, option) != Options._field_defaults[option]:
            yield f"This code makes no use of {keys}."
    yield from _as_built(code, model)


def _as_built(code: Code, model: Model) -> Iterator[Found]:
    options = model.options
    if options.existing:
        yield "It is already built: shortfalls of detailing warn, and lower the strengths that depend on them."
        why = "the sizes and strengths that are given must be those that remain"
        yield Omission("corrosion, cracks and other damage", why, "scope")
    if code.rating and (options.condition or options.system_factor):
        reduction = code.rating.reduction(options)
        yield f"For its condition and redundancy, design strengths are multiplied by φc φs = {reduction:.4g}."
    elif options.system_factor or options.condition not in (None, "good", "satisfactory"):
        yield Omission(
            "its condition",
            "this code has no factor for it, so give the sizes and strengths that remain",
            "scope",
        )


def unconfirmed(code: Code, *deciding: Check) -> Iterator[str]:
    """A warning for each deciding rule that no second source has confirmed."""
    for clause in dict.fromkeys(each.clause for each in deciding):
        if why := DOUBTS.get(code.grade(clause)):
            yield f"The rule of {clause} governs here, and is not confirmed: {why}. Check it against the code."
