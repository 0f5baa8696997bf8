"""What the scripts on accuracy share: V_exp/Vn over a table of tests, and its scatter."""

import sys
from collections.abc import Sequence
from typing import Any

import numpy as np

import deepstm
from deepstm.formula import Array
from deepstm.members import Member
from deepstm.methods import registry
from deepstm.methods.base import Execution


def tests_in(table: str, kind: str) -> list[Any]:
    """The tested members of one kind. A table that cannot be read ends the script, with the reason."""
    try:
        return [each for each in deepstm.load(table) if each.kind == kind and each.V_exp]
    except deepstm.InputError as error:
        sys.exit(str(error))


def ratios(method: str, members: Sequence[Member]) -> Array:
    """V_exp over the nominal and the design strength; NaN where the method is out of scope or gives none."""
    results = registry.run(method, members, Execution(1))
    strengths = [
        (e.Vn or None, e.phi_Vn or None) if e.status == "no-demand" else (None, None) for e in results
    ]
    return np.array([each.V_exp for each in members], float) / np.array(strengths, float).T


def cell(found: Array) -> str:
    """The mean of some ratios, their CoV, and the share of them below 1."""
    found = found[np.isfinite(found)]
    if len(found) < 2:
        return "-"
    return f"{found.mean():.2f} {found.std(ddof=1) / found.mean():.2f} {(found < 1).mean():4.0%}"
