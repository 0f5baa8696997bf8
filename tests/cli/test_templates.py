"""What the comments in `deepstm init`'s templates invite a user to try."""

import re
from importlib.resources import files

import yaml
from pytest import approx

import deepstm


def test_the_beam_still_passes_with_its_anchorage_lines_switched_on():
    text = files("deepstm.cli").joinpath("templates", "beam.yaml").read_text(encoding="utf-8")
    beam = yaml.safe_load(re.sub(r"(?m)^# (?=\w+: )", "", text))
    (assessment,) = deepstm.check(beam, methods=["aci318-19-stm"])
    (anchorage,) = (each for each in assessment.deciding.checks if each.category == "anchorage")
    # ACI 318-19, 25.4.3.1: ldh = fy ψr ψo ψc db^1.5 / (23 √fc), with ψr = 1.6, ψo = 1.25 and ψc = fc/105 + 0.6.
    assert anchorage.demand == approx(
        420 * 1.6 * 1.25 * (32 / 105 + 0.6) * 25**1.5 / (23 * 32**0.5), rel=1e-3
    )
    assert (anchorage.status, assessment.verdict) == ("pass", "pass")
