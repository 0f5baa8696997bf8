"""Nonlinear finite-element analysis as a method. SciPy is imported only when it runs."""

from collections.abc import Sequence
from functools import partial

from deepstm.errors import InputError, require_extra
from deepstm.members import Beam
from deepstm.methods.base import Execution, Method
from deepstm.results import Result

FIELDS_KEPT = 12
"""In a run of more beams than this, results keep no field."""


def method(name: str) -> Method:
    """The method `fe`."""
    return Method(
        name,
        "Nonlinear finite elements",
        "Plane stress with rotating smeared cracks, softening by fracture energy",
        "Beams by their shear span or by their loads, with openings too; advice only",
        ("b", "h", "d", "fc", "As", "fy", "support_plate", "load_plate"),
        _run,
    )


def _run(beams: Sequence[Beam], execution: Execution) -> list[Result]:
    require_extra("fe", "Finite-element analysis")
    from deepstm.methods.workers import cores, spread

    task = partial(_analyse, keep_field=len(beams) <= FIELDS_KEPT, alone=len(beams) == 1)
    died = _lost("its process ended, perhaps for want of memory")
    results = [died] * len(beams)
    jobs = min(execution.jobs or cores(), len(beams))
    for place, result in spread(task, beams, jobs):
        results[place] = result or died
        if execution.advance:
            execution.advance(1)
    return results


def _analyse(beam: Beam, keep_field: bool, alone: bool) -> Result:
    """Whatever befalls one beam, the others keep their results."""
    from deepstm.continuum.analysis import analyse

    try:
        return analyse(beam, keep_field)
    except InputError as error:
        if alone:
            raise
        return _lost(f"{error.problems[0].message}, so set a coarser one")
    except (ArithmeticError, MemoryError, ValueError) as error:
        return _lost(f"the analysis broke down ({str(error) or type(error).__name__})")


def _lost(reason: str) -> Result:
    return Result(method="fe", status="not-applicable", reason=reason)
