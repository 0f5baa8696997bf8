"""The automatic trusses that are proposed for one member, under each of its sets of loads in turn."""

from collections.abc import Iterator
from functools import cache, partial

from deepstm.analysis.statics import reactions_of
from deepstm.analysis.trusses import layout
from deepstm.analysis.trusses.layout.assemble import as_truss
from deepstm.analysis.trusses.layout.domain import Domain
from deepstm.analysis.trusses.layout.refine import RatedFrame
from deepstm.analysis.trusses.truss import Proposal, SolvedTruss
from deepstm.checks.checker import Checker
from deepstm.checks.layout_limits import domain_for
from deepstm.errors import InputError
from deepstm.model.loads import Loading
from deepstm.model.reinforcement import Role
from deepstm.results import Rule, Subject

TRIAL_WEB_RATIO = 0.003
"""Where no truss fits the steel that is given, one is laid out with this web steel ratio, to show what is lacking."""
SECTION_RULES = (Rule.BEARING, Rule.COLUMN_BEARING, Rule.UNIFORM_BEARING, Rule.MAXIMUM_SHEAR)
"""Checks of the bearings and the section, which no other truss would improve."""
NEAR_ENOUGH = 1.08
"""An adapted truss is kept, and no new one sought, if its ratio is within this factor of `floor`."""
NO_TRUSS = "no admissible truss was found that stays in the concrete, with its ties on the bars or along the web steel"


class Layouts:
    """Proposes automatic trusses. It keeps those that it finds, since adapting one to other loads is quick."""

    def __init__(self, checker: Checker) -> None:
        self.checker = checker
        self.earlier: list[RatedFrame] = []

    def proposals(self, loading: Loading, floor: float) -> Iterator[Proposal]:
        """Trusses for these loads: an earlier one adapted, then new ones. A ratio as low as `floor` is good enough."""
        like = self.earlier[0].capacity.domain if self.earlier else None
        domain = cache(partial(domain_for, self.checker, loading, like))
        made: list[RatedFrame] = []

        def truss(found: RatedFrame | None) -> SolvedTruss:
            if found is None:
                raise InputError(NO_TRUSS)
            made.append(found)
            return as_truss(
                self.checker.model, found.capacity.domain, found, reactions_of(self.checker.model, loading)
            )

        def adapted() -> SolvedTruss:
            enough = 0.9 * floor * domain().unit / domain().size
            tried = (layout.adapt(domain(), each, enough) for each in self.earlier[::-1])
            return truss(next(filter(None, tried), None))

        def fresh(fineness: float = 1.0, *, fine: bool = False) -> SolvedTruss:
            found = layout.lay_out(
                domain(fine=True) if fine else domain(),
                fineness,
                brief=fine or any(e.flat for e in self.earlier),
            )
            self.earlier += [found] if found else []
            return truss(found)

        def may_do_better(subject: Subject) -> bool:
            """Whether a new layout is worth finding. It is not if an adapted truss's ratio is already near `floor`."""
            if made and made[-1].ratio * domain().size / domain().unit < NEAR_ENOUGH * floor:
                return False
            return subject.rule not in SECTION_RULES if made else self._opening_may_govern(subject)

        yield from [Proposal(adapted, self._opening_may_govern)] * bool(self.earlier)
        yield Proposal(fresh, may_do_better)
        yield Proposal(partial(fresh, fine=True), lambda subject: subject.rule is Rule.PLAIN_CONCRETE)
        if not made:
            yield Proposal(partial(fresh, 1.6), lambda subject: False)
        if not made:
            yield Proposal(
                lambda: truss(layout.lay_out(self._with_trial_web_steel(domain()))), lambda subject: False
            )

    def _opening_may_govern(self, subject: Subject) -> bool:
        """Whether an opening may be why this check governs a truss with parallel chords."""
        cut = subject.role in (Role.STIRRUP, Role.HANGER) and bool(
            self.checker.model.concrete.elevation.coarse.holes
        )
        return cut or subject.rule in (Rule.STRUT_FIT, Rule.PLAIN_CONCRETE)

    def _with_trial_web_steel(self, domain: Domain) -> Domain:
        force = TRIAL_WEB_RATIO * domain.b * (self.checker.model.steel.fy or 400.0)
        return domain._replace(web=domain.even_web(force))
