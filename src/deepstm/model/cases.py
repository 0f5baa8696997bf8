"""Load cases, and the factors that combine them."""

from collections.abc import Collection, Mapping
from typing import Literal, NamedTuple, get_args

from deepstm.model.loads import Loading

CaseType = Literal["D", "L", "Lr", "S", "R", "W", "E", "DC", "DW", "LL", "G", "Q"]
LoadType = CaseType | Literal["factored"]
CASE_TYPES: tuple[CaseType, ...] = get_args(CaseType)
FACTORED: LoadType = "factored"
"""The name, and the type, of the case that holds the loads which are given already factored.

A case of this type with another name is a whole combination that was factored elsewhere. Each is tried in turn.
"""
DEAD: tuple[LoadType, ...] = ("D", "DC", "G", "DW")
LIVE: tuple[LoadType, ...] = ("L", "LL", "Q")
REVERSIBLE: tuple[LoadType, ...] = ("W", "E")
Priority = Literal["always", "screened", "favourable"]
"""When a combination is checked: always, or only where it gives a peak effect. `favourable` has less dead load."""


class LoadCase(NamedTuple):
    """Named loads of one type, before any factor. Of the cases in a `group`, one acts at a time."""

    name: str
    type: LoadType
    loading: Loading
    self_weight: bool = False
    """Whether the member's own weight is part of it."""
    group: str | None = None

    @property
    def variable(self) -> bool:
        """Whether the load may be absent."""
        return self.type not in (*DEAD, FACTORED)

    @property
    def patterned(self) -> bool:
        """Whether a part of it may act alone. A case in a group is one placement, and so acts whole."""
        return self.type in (*LIVE, "Lr") and self.group is None


class Sustained(NamedTuple):
    """The shares of the live load and of the snow that act for most of a member's life: Eurocode's ψ2."""

    live: float
    snow: float


class LoadRule(NamedTuple):
    """A code's combination, by type of load. It is skipped where there is no load of its `principal` type."""

    factors: Mapping[LoadType, float]
    principal: LoadType | None = None
    priority: Priority = "always"


class CaseFactor(NamedTuple):
    """One term of a combination: its case, by name, and the symbol that it is written with."""

    case: str
    value: float
    symbol: str


class LoadFactors(NamedTuple):
    """A load combination. Factored loads join every one as they are, and a case with no term takes `others`."""

    terms: tuple[CaseFactor, ...]
    title: str = ""
    priority: Priority = "always"
    as_written: bool = False
    """Whether it is the user's own, so that no case is reversed or, unless it is live load, left off."""
    others: float = 0.0
    picked: tuple[str, ...] = ()
    """The cases that were each picked from a group. They are added to the title."""

    @property
    def name(self) -> str:
        """Its title, or else its terms: `1.2D + 1.0L - 1.0W`."""
        words = []
        for _, value, symbol in self.terms:
            size = f"{abs(value):.5g}" + ".0" * value.is_integer()
            words.append(f"{'-' if value < 0 else '+'} {size}{'' if symbol in CASE_TYPES else ' '}{symbol}")
        titled = ", with ".join([self.title, *self.picked]) if self.title else ""
        return titled or " ".join(dict.fromkeys(words)).removeprefix("+ ") or AS_GIVEN.title

    def on(self, case: LoadCase) -> float:
        """The factor on a case."""
        if case.name == FACTORED:
            return 1.0
        return next((term.value for term in self.terms if term.case == case.name), self.others)

    def without(self, cases: Collection[str]) -> "LoadFactors":
        """The same combination with these cases, by name, left off."""
        terms, picked = (
            (e for e in self.terms if e.case not in cases),
            (e for e in self.picked if e not in cases),
        )
        title = self.title and ", without ".join([self.title, *cases])
        return self._replace(terms=tuple(terms), title=title, picked=tuple(picked))


AS_GIVEN = LoadFactors((), "factored loads", others=1.0)


def stands_for(load_type: LoadType, symbols: Collection[str]) -> str | None:
    """Which of a combination's symbols gives the factor on a type. Dead types are alike, and so are live ones."""
    alike = {"DW": ("D", "G")}.get(load_type) or next((e for e in (DEAD[:3], LIVE) if load_type in e), ())
    return next((each for each in (load_type, *alike) if each in symbols), None)
