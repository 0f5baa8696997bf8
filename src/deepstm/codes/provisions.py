"""How well each rule is known. No standard was read in its original, so every rule carries a grade."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

Grade = Literal["seen twice", "seen once", "recalled", "ours"]
"""From two secondary sources or more, from one, from memory alone, or our own choice."""
DOUBTS: Mapping[Grade | None, str] = {
    "seen once": "it was seen in one secondary source only",
    "recalled": "it rests on memory alone",
}
"""Why a rule of each such grade is not confirmed."""


class Provision(NamedTuple):
    """A rule that is applied, under the clause that its checks cite. That is empty where its number is not known."""

    clause: str
    subject: str
    grade: Grade


def graded(grade: Grade, subjects: Mapping[str, str]) -> tuple[Provision, ...]:
    """Provisions of one grade, from their subjects by clause."""
    return tuple(Provision(clause, subject, grade) for clause, subject in subjects.items())


def on_combinations(grade: Grade, clause: str) -> Provision:
    """The provision that gives the load combinations."""
    return Provision(clause, "Load combinations", grade)


def on_yield(grade: Grade, clause: str = "") -> Provision:
    """The provision that limits the yield strength of a tie."""
    return Provision(clause, "Limit on fy", grade)


CRACK_WIDTH, NO_YIELD, PCI = "EN 1992-1-1:2004, 7.3.4", "no yield", "PCI Handbook"
AS_SPECIFIED = "as specified"
UNDER_ANY_CODE = (
    Provision(CRACK_WIDTH, "Crack width, where the code has no formula of its own", "seen twice"),
    Provision(PCI, "Dapped ends", "recalled"),
    *graded(
        "ours",
        {
            NO_YIELD: "Steel stress in service, where the code sets no lower limit",
            "practice": "Clear spacing of bars, where we hold no source for the code's rule",
            AS_SPECIFIED: "Cover to the bars, against the `cover` of the input",
            "statics": "Plain concrete under a uniform load",
            "plasticity": "A stress field, where the code does not admit one",
        },
    ),
)
