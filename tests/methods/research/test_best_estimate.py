"""The best estimate: its arithmetic, its physical sense, and the fit behind its constants."""

import runpy
from dataclasses import replace
from math import sqrt, tanh
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from deepstm.errors import InputError
from deepstm.members import Beam
from deepstm.methods import registry
from deepstm.methods.research import best_estimate
from deepstm.methods.spans import Spans

GIRDER = Beam(
    b=300, h=1200, d=1080, a=1400, fc=32, As=4900, fy=420,
    rho_v=0.0035, rho_h=0.003, support_plate=350, load_plate=400,
)  # fmt: skip
COUNT = 20_000


def run(**changes):
    return registry.run("best-estimate", [replace(GIRDER, **changes)])[0]


def strength(spans):
    return registry.get("best-estimate").predict(spans).Vn


@pytest.fixture(scope="module")
def spans():
    """Random beams, reaching far beyond the range of the tests."""
    random = np.random.default_rng(1)

    def between(low, high):
        return np.exp(random.uniform(np.log(low), np.log(high), COUNT))

    b, d = between(40, 3000), between(80, 8000)
    return (
        Spans.of([GIRDER])
        .take(np.zeros(COUNT, dtype=int))
        ._replace(
            b=b,
            d=d,
            h=d * between(1.01, 2),
            a=d * between(0.1, 8),
            fc=between(5, 200),
            As=b * d * between(0.0005, 0.15),
            fy=between(200, 1500),
            rho_v=between(1e-4, 0.05) * (random.random(COUNT) < 0.7),
            fyv=between(200, 1500),
            rho_h=between(1e-4, 0.05) * (random.random(COUNT) < 0.7),
            support_plate=d * between(0.02, 1.5),
            load_plate=d * between(0.02, 1.5),
            lam=random.choice([1, 0.85, 0.75], COUNT),
        )
    )


@pytest.fixture(scope="module")
def refit():
    return SimpleNamespace(**runpy.run_path(Path(__file__).parents[3] / "benchmarks/refit_best_estimate.py"))


def test_satisfies_its_documented_equations():
    k, result = best_estimate.CONSTANTS, run()
    found = {each.key: each.value for each in result.quantities}
    uncracked = k.crushing * 32 * 300 * (1080 + k.nodes * (375 + 240)) / sqrt(1 + 32 * 1080 / k.toughness)
    strain = found["V_strut"] * 1400 / (0.9 * 1080 * 200_000 * (4900 + 486))
    softened = uncracked / (1 + k.softening * strain * (k.upright + (1400 / 1080) ** 2))
    assert found["V_strut"] == pytest.approx(softened)
    restored = tanh(k.stirrups * 0.0035 * 420 * 300 * 1080 / uncracked)
    assert result.Vn == pytest.approx(softened + restored * (uncracked - softened))


@pytest.mark.parametrize("factor", [1.001, 1.5])
@pytest.mark.parametrize(
    "key", ["fc", "As", "fy", "rho_v", "fyv", "rho_h", "fyh", "b", "h", "support_plate", "load_plate", "lam"]
)
def test_never_weaker_with_more(spans, key, factor):
    more = spans._replace(**{key: getattr(spans, key) * factor})
    assert (strength(more) >= strength(spans) * (1 - 1e-12)).all()


def test_never_stronger_with_a_longer_span(spans):
    assert (strength(spans._replace(a=spans.a * 1.01)) <= strength(spans) * (1 + 1e-12)).all()


@pytest.mark.parametrize("also", [(), ("b",), ("support_plate", "load_plate")])
def test_never_stronger_in_stress_with_size(spans, also):
    larger = spans._replace(**{key: getattr(spans, key) * 1.1 for key in ("h", "d", "a", *also)})
    growth = larger.b * larger.d / (spans.b * spans.d)
    assert (strength(larger._replace(As=spans.As * growth)) < strength(spans) * growth).all()


@pytest.mark.parametrize(("key", "low", "high"), [("a", 200, 5000), ("fc", 10, 150), ("rho_v", 0, 0.03)])
def test_has_no_jump_or_kink(key, low, high):
    line = Spans.of([GIRDER]).take(np.zeros(5000, dtype=int))._replace(**{key: np.linspace(low, high, 5000)})
    slopes = np.diff(strength(line))
    assert np.abs(np.diff(slopes)).max() < 0.005 * np.abs(slopes).max()


def test_interval_is_wider_without_stirrups():
    plain, caged = run(rho_v=0), run()
    assert plain.interval[0] / plain.Vn < caged.interval[0] / caged.Vn < 1
    assert plain.interval[1] / plain.Vn > caged.interval[1] / caged.Vn > 1


def test_warns_where_the_tie_yields_first():
    # T = 2000 × 420 = 840 kN; the block is 840000/(0.85 × 32 × 300) = 102.9 deep; V = 840 × 1028.5/1400.
    assert "yield first, at a shear of 617.1 kN" in run(As=2000).warnings[0]
    assert "tie yields first" in run(As=2000).governs
    assert run(fy=700).warnings == ()
    assert run(fy=700).governs == "diagonal strut"


def test_warns_where_a_bearing_may_crush():
    assert any("bearing" in warning for warning in run(support_plate=110).warnings)


def test_lightweight_concrete_is_weaker_and_unconfirmed():
    normal, sand, light = (run(concrete=each) for each in ("normal", "sand-lightweight", "all-lightweight"))
    assert normal.Vn > sand.Vn > light.Vn
    assert any("unconfirmed" in warning for warning in sand.warnings)


def test_the_fit_recovers_known_constants(refit, spans):
    truth = best_estimate.Constants(0.25, 1.2, 60_000, 250, 0.6, 0.9)
    sample = spans.take(slice(200))
    tests = refit.Tests(sample, best_estimate.strengths(sample, truth)[-1], np.arange(200) % 8)
    assert refit.fit(tests) == pytest.approx(truth, rel=1e-4)


def test_a_held_out_laboratory_does_not_shape_its_own_prediction(refit, spans):
    sample, lab = spans.take(slice(200)), np.arange(200) % 8
    tests = refit.Tests(sample, strength(sample) * np.where(lab == 0, 1.5, 1), lab)
    assert refit.held_out(tests)[lab == 0] == pytest.approx(1.5, rel=1e-4)


def test_the_fit_refuses_too_few_laboratories(refit):
    with pytest.raises(InputError, match="3 laboratories"):
        refit.load(Path(__file__).parents[3] / "data/beams.yaml")


def test_refitting_gives_what_is_shipped(refit, laboratory_table):
    tests, skipped = refit.load(laboratory_table)
    assert (len(tests.shear), skipped) == (588, 0)
    assert refit.rounded(refit.fit(tests)) == list(best_estimate.CONSTANTS)
    for limit in best_estimate.LIMITS:
        values = limit.values(tests.spans)
        assert refit.rounded((values.min(), values.max())) == [limit.low, limit.high]

    ratios = refit.held_out(tests)
    np.testing.assert_allclose(refit.bands(tests, ratios), best_estimate.BANDS, atol=0.005)
    assert 0.97 <= ratios.mean() <= 1.05
    assert ratios.std(ddof=1) / ratios.mean() <= 0.15
    low, high = best_estimate.interval(tests.spans, 1.0)
    assert 0.87 <= np.mean((low <= ratios) & (ratios <= high)) <= 0.93
