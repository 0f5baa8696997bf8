"""A report cannot say one thing while the program computes another."""

import random
import re
from dataclasses import replace
from datetime import date
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from printed import EXAMPLES, agrees, calculate, calculations, example, text
from specimens import IN_SERVICE, INCH, JOINT, KIP, TG1, TRIANGLE, changed

import deepstm
from deepstm.codes import edition
from deepstm.formula import Constant, given, named
from deepstm.methods import registry
from deepstm.units import localise
from deepstm.views.report import content, render
from deepstm.views.report.calculations import calculation, convention_of, legend
from deepstm.views.report.formulas import Convention, steps, symbols_in
from deepstm.views.report.parts import Calculation, PageTitle
from deepstm.views.report.symbols import meanings

UNIT_SIZES = {"": 1, "mm": 1, "mm²": 1, "in²": INCH**2, "kN": 1e3, "in": INCH, "kip": KIP, "°": np.pi / 180}
UNIT_SIZES |= {
    "kN/m": 1,
    "kip/ft": KIP / 12 / INCH,
    "MPa": 1,
    "ksi": KIP / INCH**2,
    "psi": KIP / 1000 / INCH**2,
}
FOREIGN = {
    "US": re.compile(r"\b(MPa|mm|kN)(?![a-z])"),
    "SI": re.compile(r"\b(ksi|psi|kip)\b|\d in\b(?! [a-z])"),
}
DAY = date(2026, 1, 1)
ANCHORED = {"As": "10 T25", "cover": 40, "overhang": 600, "sv": 200, "sh": 200}
SIDEWAYS = {
    "nodes": {"A": [0, 0], "B": [0, 2000], "C": [900, 700], "D": [900, 1500]},
    "supports": {"A": {"fix": "pin", "plate": 250}, "B": {"fix": "roller-x", "plate": 250}},
    "loads": {"C": {"Fx": -500, "plate": 300}, "D": {"Fx": -300, "plate": 200, "width": 200}},
    "bars": [
        {"from": ends[0], "to": ends[1], "As": 1500, "width": 200} for ends in ("AB", "AC", "CD", "DB", "CB")
    ],
}
TEMPLATES = Path(deepstm.__file__).parent / "cli" / "templates"
DETAILED = {
    **{"b": 400, "h": 1500, "length": 4000, "fc": 35, "fy": 420, "cover": 40},
    "flange": {"width": 1200, "thickness": 200},
    "supports": [{"at": 500, "plate": 1000, "fix": "fixed", "fc": 30}, {"at": 3700, "plate": 400}],
    "loads": [
        {"at": 2200, "plate": 300, "Pu": 600},
        {"at": 2200, "plate": 200, "Pu": 100, "face": "bottom"},
        {"wu": 20, "face": "bottom", "from": 2200, "to": 3700},
    ],
    "reinforcement": [
        {"bars": "4 T25", "y": 70, "ends": "hook"},
        {"bars": "2 T20", "y": 150, "from": 1400, "to": 3400},
        {"bars": "4 T20", "y": 1430, "ends": "hook"},
        {"stirrups": "2 T12 @ 150"},
    ],
}
US_SPAN = {
    **{
        "units": "US",
        "b": 24,
        "h": 36,
        "d": 34,
        "a": 36,
        "fc": "5000 psi",
        "fy": 60,
        "As": "6 #8",
        "Vu": 150,
    },
    **{
        "support_plate": 4,
        "load_plate": 6,
        "load_width": 16,
        "overhang": 30,
        "cover": 1.5,
        "anchorage": "hook",
    },
}
"""With no web steel and short plates, so that diagonal tension limits its strut."""
# Between them, these reach every formula.
VARIANTS = {
    "straight": changed(TG1, **ANCHORED, anchorage="straight", epoxy=True),
    "head": changed(TG1, **ANCHORED, anchorage="head", support_width=200, As_top=900, tie_strain="half"),
    "bare": changed(TG1, rho_v=None, rho_h=None, concrete="all-lightweight", tie_strain="yield", Vu=None),
    "one-way": changed(TG1, **ANCHORED, anchorage="hook", rho_v=0.006, rho_h=None, loading="central"),
    "two-panel": changed(TG1, a=2200, truss="two-panel", gamma_c=1.4, alpha_cc=0.85),
    "short-plates": US_SPAN,
    "triangle": TRIANGLE,
    "sideways": changed(TRIANGLE, **SIDEWAYS),
    "eccentric": changed(JOINT, bc=500, eccentricity=70, angle="lever-arm", confinement="three"),
    "interior": changed(
        JOINT,
        position="interior",
        As_bottom=900,
        hoops="4 T12 @ 90",
        Vu="beam-yield",
        Lb=2500,
        Lc=3200,
        fc=60,
    ),
    "hooped": changed(JOINT, hoop_stress=1.5, V_col=90, Vu=300, fc=30),
    "detailed": DETAILED,
    "service": IN_SERVICE | {"crack_limit": 0.3},
    "tall": changed(IN_SERVICE, h=3200, d=3100, top_depth=None, truss=None, loads=[{"wD": 300}]),
    "dapped-end": TEMPLATES / "dapped-end.yaml",
    "bracket": TEMPLATES / "corbel.yaml",
    "light-bracket": replace(*deepstm.load(TEMPLATES / "corbel.yaml"), concrete="all-lightweight", fy=620),
}


@pytest.fixture(autouse=True)
def no_drawings(monkeypatch):
    monkeypatch.setattr(content, "pictures", lambda *_: [])


def as_html(parts):
    return render.as_html(render.document(parts, "a4", DAY))


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_every_formula_in_an_examples_report_gives_its_printed_result(path):
    (assessment, *_) = example(path)
    member, result = assessment.member, assessment.deciding
    page = as_html(content.content([assessment], content.Setting(member.units, DAY)))
    printed = {each.reference: each for each in calculations(page)}
    assert len(printed) == len(result.checks) > 0
    for number, check in enumerate(result.checks, 1):
        worked = printed[f"C{number}"]
        assert worked.title.lower() == check.title.lower() and worked.source.startswith(check.clause)
        assert_it_is_the_check(worked.lines, member, result, check)
    assert not FOREIGN[member.units].search(text(page))


def shape(term):
    """A formula with its constants, but without the values that are put into it."""
    if term is None or not (term.op or term.symbol):
        return term and (term.dimension, term.value)
    return term.op, term.symbol.partition("[")[0], *map(shape, term.args)


@cache
def variants(units):
    """The same sizes, taken as typed in either system, which chooses the edition's constants."""
    return [replace(member, units=units) for source in VARIANTS.values() for member in deepstm.load(source)]


@pytest.mark.parametrize(
    ("kind", "method"),
    [
        *((kind, method) for kind in ("beam", "joint") for method in registry.codes(kind).values()),
        *(("joint", method) for method in ("joint-strut-1", "joint-strut-2", "hwang-lee")),
    ],
)
@pytest.mark.parametrize("typed", ["SI", "US"])
def test_every_formula_of_every_edition_gives_its_printed_result_in_both_systems(typed, kind, method):
    members = [each for each in variants(typed) if (each.kind == "joint") == (kind == "joint")]
    results = list(zip(members, registry.run(method, members), strict=True))
    distinct = {
        (check.subject and check.subject.rule, shape(check.demand_formula), shape(check.capacity_formula)): (
            member,
            result,
            check,
        )
        for member, result in results
        for check in result.checks
    }.values()
    assert len(distinct) >= (1 if kind == "joint" else 50)
    assert kind == "joint" or all(edition(method.removesuffix("-stm")).grade(e.clause) for *_, e in distinct)
    for system in ("SI", "US"):
        words = [meaning for _, meaning in legend(distinct).entries]
        for member, result, check in distinct:
            worked = calculation(result, check, "", system)
            lines = read_back(tuple(worked.steps))
            assert_it_is_the_check(lines, member, result, check)
            words += [worked.title, worked.note, *(line.unit for line in lines)]
        for _, e in results:
            notes = (*e.assumptions, *e.warnings, *(omission.why for omission in e.not_checked))
            words += [localise(note, system) for note in notes]
        assert not FOREIGN[system].search("; ".join(words))


@cache
def read_back(worked):
    """Steps as a reader finds them on the page. Many editions print the same ones."""
    (printed,) = calculations(as_html([PageTitle("", ""), Calculation("", "", "", worked, "")]))
    return printed.lines


def assert_it_is_the_check(printed, member, result, check):
    """Each line gives its result, the demand and capacity are those of the verdict, and each symbol has one meaning."""
    lines, convention = {line.symbol: line for line in printed}, convention_of(result, "SI", check)
    assert len(lines) == len(printed), check.title
    for line in (line for line in printed if line.numbers):
        assert agrees(line.numbers, line.value, 1e-3 * (line.symbol == "ratio")), (check.title, line)
    sides = (check.demand_formula, check.demand, "found"), (check.capacity_formula, check.capacity, "allowed")
    for formula, value, word in (side for side in sides if side[1] is not None):
        line = lines["".join(span.text for span in convention.typeset(formula.symbol)) if formula else word]
        assert line.value * UNIT_SIZES[line.unit] == pytest.approx(value, rel=5.1e-5, abs=1e-9)
    used = {symbol for formula, *_ in sides if formula for symbol in symbols_in(formula)}
    assert used == {symbol for symbol, _ in meanings(used, member, check)}
    assert len(set(map(convention.symbol, used))) == len(used)
    if "ratio" in lines:
        assert lines["ratio"].value == pytest.approx(check.ratio, abs=1e-3)


@pytest.mark.parametrize(
    ("code", "symbol", "formula"),
    [
        ("aci318-19", "ldh", "max(fy ψe ψr ψo ψc db**(1.5) / (55 λ min(√(f′c), 100)), 8 db, 6)"),
        ("aci318-19", "ψc", "min(f′c / 15,000 + 0.6, 1)"),
        ("aci318-19", "Vcr", "5 λ λs √(f′c) bw d tan θh"),
        ("aci318-19", "λs", "min(√(2 / (1 + d / 10)), 1)"),
        ("aci318-19", "φVmax", "φ × 10 λ √(f′c) bw d"),
        ("aci318-19", "As,code", "max(3 √(f′c), 200) bw d / fy"),
        ("aci318-14", "ldh", "max(fy ψe db / (50 λ min(√(f′c), 100)), 8 db, 6)"),
        ("aashto-2017", "fr", "0.24 √(f′c)"),
        ("aashto-2008", "fr", "0.37 √(f′c)"),
    ],
)
def test_a_member_in_us_units_is_worked_with_the_constants_of_the_us_edition(code, symbol, formula):
    assert printed_formulas(code, "US")[symbol] == formula


def test_each_code_has_its_own_symbols():
    aci, aashto, eurocode = (printed_formulas(code, "SI") for code in ("aci318-19", "aashto-2017", "ec2"))
    assert ["βc" in aci, "m" in aci, "βc" in aashto, "m" in aashto] == [True, False, False, True]
    assert eurocode["fctm"] == "0.3 fck**(2/3)" and "lbd" in eurocode


@cache
def printed_formulas(code, system):
    (result,) = registry.run(f"{code}-stm", deepstm.load(US_SPAN))
    worked = (step for check in result.checks for step in calculation(result, check, "", system).steps)
    return {flat(step.symbol): flat(step.formula) for step in worked}


def flat(spans):
    return "".join(f"**({text})" if style == "sup" else text for text, style in spans).replace("\u00a0", " ")


def printed_step(term, system="SI", psi=False):
    *_, step = steps([term], Convention(system, psi))
    return flat(step.symbol), flat(step.formula), flat(step.numbers), step.result


def test_a_tie_is_printed_as_it_would_be_by_hand():
    strength = named(
        "φFn", Constant(0.75, "φ") * (given("As", 4900, "area") * given("fy", 420, "stress")), "force"
    )
    assert printed_step(strength) == ("φFn", "φ As fy", "0.75 × 4900 × 420 × 10**(−3)", "1543.5 kN")
    assert printed_step(strength, "US")[2:] == ("0.75 × 7.595 × 60.916", "346.99 kip")
    assert printed_step(strength, "US", psi=True)[2:] == ("0.75 × 7.595 × 60,916 × 10**(−3)", "346.99 kip")


def test_brackets_are_kept_only_where_they_matter():
    a, b, c = (given(symbol, value) for symbol, value in zip("abc", (2, 3, -4), strict=True))
    formulas = {
        "a − (b + c)": a - (b + c),
        "a + b − c": a + (b - c),
        "a / (b c)": a / (b * c),
        "(a / b) c": a / b * c,
        "(a + b)**(2)": (a + b) ** 2,
        "a**(2/3)": a ** (2 / 3),
        "min(a, b, max(c, 1))": np.minimum(a, np.minimum(b, np.maximum(c, 1))),
        "a × 2 √(b) c": a * 2 * np.sqrt(b) * c,
    }
    assert [printed_step(named("x", term))[1] for term in formulas.values()] == list(formulas)
    assert printed_step(named("x", a - c**2 * c))[2] == "2 − (−4)**(2) × (−4)"


def test_a_step_that_is_used_twice_is_printed_once_and_first():
    half = named("h", given("d", 10.0, "length") / 2, "length")
    assert [flat(step.symbol) for step in steps([named("A", half * half, "area")], Convention("SI"))] == [
        "h",
        "A",
    ]


def test_any_formula_reads_back_to_its_value():
    draw = random.Random(1)
    operations = (np.add, np.subtract, np.multiply, np.divide, np.minimum, np.maximum)

    def grown(depth):
        if not depth:
            return given("x", draw.choice((-1, 1, 1)) * draw.randint(101, 999) / 100)
        if draw.random() < 0.15:
            return grown(depth - 1) ** draw.choice((2, 3))
        return draw.choice(operations)(grown(depth - 1), grown(draw.randrange(depth)))

    for term in (grown(4) for _ in range(300)):
        assert calculate(printed_step(named("y", term))[2]) == pytest.approx(term.value, rel=1e-9)


def test_the_calculator_catches_a_small_slip_and_a_constant_without_its_unit():
    assert agrees("0.75 × 4900 × 420 × 10**(−3)", 1543.5)
    assert not agrees("0.75 × 4900 × 420 × 10**(−3)", 1544.5)
    _, _, numbers, result = printed_step(
        named("v", 0.83 * np.sqrt(given("fc", 32, "stress")), "stress"), "US"
    )
    assert not agrees(numbers, float(result.split()[0]))
