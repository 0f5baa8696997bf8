"""Checks, worked line by line from the formulas that computed them."""

import math
from collections.abc import Iterable

from deepstm.members import Member
from deepstm.methods import registry
from deepstm.results import Check, Result
from deepstm.units import System, localise
from deepstm.views import verdict
from deepstm.views.numbers import ratio
from deepstm.views.report.formulas import Convention, Span, Step, steps, symbols_in, typeset
from deepstm.views.report.parts import Calculation, Legend
from deepstm.views.report.symbols import meanings


def convention_of(result: Result, system: System, check: Check | None = None) -> Convention:
    """How the code behind a result writes its formulas, or those of one check."""
    notation = registry.get(result.method).notation
    rule = check.subject.rule if check and check.subject else None
    return Convention(system, notation.psi, notation.within(rule))


def units_note(member: Member, convention: Convention) -> str:
    """The units in which the numbers of the formulas are written."""
    length, area, stress, force = (convention.unit(e).label for e in ("length", "area", "stress", "force"))
    notes = [f"The formulas take these units: {length}, {area}, {stress}, degrees and {force}."]
    if small := "N" if convention.system == "SI" else "lb" if convention.in_pounds else None:
        notes.append(
            f"Beside a stress a force must be in {small}, so 10³ turns {force} into {small}, "
            "and 10⁻³ turns the result back."
        )
    if member.units == convention.system:
        notes.append("A constant that its source gives only in other units is converted to these.")
    else:
        notes.append(
            f"The member was given in {member.units} units, and so is checked with the code's constants for those. "
            "They are converted here, and may differ a little from the rounded ones of the other edition."
        )
    return " ".join(notes)


def reference(number: int) -> str:
    """How the table of checks and the calculations name each other."""
    return f"C{number}"


def calculation(result: Result, check: Check, name: str, system: System) -> Calculation:
    """A check's demand, its capacity and their ratio, in the symbols of the result's code."""
    convention = convention_of(result, system, check)
    formulas = [term for term in (check.demand_formula, check.capacity_formula) if term is not None]
    worked = steps(formulas, convention)
    if check.demand is not None:
        demand, capacity = (
            convention.figure(each, check.dimension) for each in (check.demand, check.capacity)
        )
        if len(formulas) < 2:
            worked += [Step((Span("found"),), (), (), demand), Step((Span("allowed"),), (), (), capacity)]
        elif math.isfinite(check.ratio or 0.0) and check.capacity > 0:
            over, under = (convention.typeset(each.symbol) for each in formulas)
            quotient, numbers = (*over, Span(" / "), *under), (Span(f"{demand} / {capacity}"),)
            worked.append(Step((Span("ratio"),), quotient, numbers, ratio(check.ratio)))
    loads = f", under {check.combination}" if check.combination and result.combinations[1:] else ""
    advice = localise(check.cure, system) if check.status in ("fail", "warning") else ""
    title = check.title[0].upper() + check.title[1:]
    return Calculation(name, title, check.clause + loads, worked, verdict.CHECK_WORDS[check.status], advice)


def governing(result: Result) -> Check | None:
    """The check that decides: the first that fails, else the one that sets the strength."""
    failed = [] if result.status == "no-demand" else verdict.failures(result)
    return next(iter(failed or [e for e in result.checks if e.id == result.governing]), None)


def legend(worked: Iterable[tuple[Member, Result, Check]]) -> Legend:
    """The symbols that these checks use. One that has two meanings is listed twice."""
    used = set()
    for member, result, check in worked:
        convention, own = (
            convention_of(result, member.units, check),
            registry.get(result.method).notation.meanings,
        )
        for term in filter(None, (check.demand_formula, check.capacity_formula)):
            found = ((convention.symbol(e), text) for e, text in meanings(symbols_in(term), member, check))
            used |= {(symbol, own.get(symbol, text)) for symbol, text in found}
    entries = sorted(used, key=lambda e: (e[0].lower(), e[0], e[1].startswith("in the rules"), e[1]))
    return Legend([(typeset(symbol.replace("[]", "[name]")), text) for symbol, text in entries])
