"""Strut-and-tie checks under each design code, for beams in either form and for trusses."""

from collections.abc import Sequence
from functools import partial

from deepstm.codes import Code, edition
from deepstm.errors import MissingExtraError, require_extra
from deepstm.members import Beam, Truss
from deepstm.methods.base import Execution, Method
from deepstm.methods.stm import shear_span, span_search
from deepstm.results import Result


def method(name: str) -> Method:
    """The method `CODE-stm`."""
    code = edition(name.removesuffix("-stm"))
    return Method(
        name=name,
        title="Strut-and-tie check",
        source=code.title,
        scope="Deep shear spans, beams given by their loads, and trusses",
        inputs=("b", "h", "d", "fc", "As", "fy", "bearing plates"),
        run=partial(_run, code),
        predict=partial(span_search.predict, code),
        cures=partial(_cures, code),
    )


def _run(code: Code, members: Sequence[Beam | Truss], execution: Execution) -> list[Result]:
    spans = {
        row: member
        for row, member in enumerate(members)
        if isinstance(member, Beam) and not member.by_loads and not member.openings
    }
    found = dict(zip(spans, shear_span.check(code, list(spans.values())), strict=True)) if spans else {}
    return [found.get(row) or _check_one(code, member, execution) for row, member in enumerate(members)]


def _cures(code: Code, member: Beam | Truss, result: Result) -> tuple[str, ...]:
    if isinstance(member, Truss) or member.by_loads or member.openings or (result.ratio or 0.0) <= 1:
        return ()
    from deepstm.methods.stm.cures import span_cures

    return span_cures(code, member)


def _check_one(code: Code, member: Beam | Truss, execution: Execution) -> Result:
    # Imported here so that the check of a shear span does not pay for them.
    from deepstm.methods.stm import given_truss, loaded_beam

    if isinstance(member, Truss):
        return given_truss.check(code, member)
    if member.openings:
        try:
            require_extra("fe", "a beam with openings")
        except MissingExtraError as error:
            return Result(method=f"{code.name}-stm", status="not-applicable", reason=str(error).rstrip("."))
        from deepstm.methods.stm import openings

        return openings.check(code, member, {} if execution.memo is None else execution.memo)
    return loaded_beam.check(code, member)
