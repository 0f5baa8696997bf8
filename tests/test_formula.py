import pickle

import numpy as np
from pytest import approx

from deepstm.formula import Constant, choose, given, named
from deepstm.units import Message, localise, significant


def clause(fc, b):
    return named("V", np.minimum(Constant(0.83, dimension="root_stress") * np.sqrt(fc), 5.0) * b, "force")


def test_one_function_serves_floats_arrays_and_terms():
    assert clause(25.0, 2.0) == approx(8.3)
    assert clause(np.array([25.0, 100.0]), 2.0) == approx([8.3, 10.0])
    term = clause(given("fc", 25, "stress"), given("b", 2, "length"))
    assert (term.symbol, term.value, term.args[0].op) == ("V", approx(8.3), "*")


def test_a_constant_keeps_its_symbol_and_dimension_beside_a_term():
    phi, _ = (Constant(0.75, "φ") * given("P", 4)).args
    assert (phi.symbol, phi.value) == ("φ", 0.75)


def test_choose_keeps_the_chosen_formula():
    small, large = given("a", 1), given("b", 2)
    assert choose(small < large, small, large) is small
    assert choose(np.array([True, False]), 1, 2).tolist() == [1, 2]


def test_a_message_follows_the_display_units_even_when_nested_or_pickled():
    message = Message("{}: {:area}", Message("at {:length}", 254.0), 645.16)
    assert message == "at 254 mm: 645.2 mm²"
    assert localise(pickle.loads(pickle.dumps(message)), "US") == "at 10 in: 1 in²"
    assert localise("a {plain} text", "US") == "a {plain} text"


def test_significant_figures():
    assert [significant(each) for each in (123456.7, 0.00123456, 2.5, -0.0)] == [
        "123457",
        "0.001235",
        "2.5",
        "0",
    ]
