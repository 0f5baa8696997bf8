"""`CODE-field`: the plastic strength of a member with all its steel, under a code's stress limits and factors."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from deepstm.codes import Code, edition
from deepstm.errors import InputError, require_extra
from deepstm.members import Beam, Corbel, Region
from deepstm.methods.base import FIELDS_KEPT, Execution, Method, in_parallel, not_applicable
from deepstm.results import Result, judge


def method(name: str) -> Method:
    """The method `CODE-field`."""
    code = edition(name.removesuffix("-field"))
    return Method(
        name,
        "Stress field",
        f"Plastic limit analysis, with the limits of {code.title}",
        "Beams, corbels and regions; "
        + ("may give the verdict" if code.field_clause else "a second opinion"),
        ("b", "fc", "fy", "the steel", "bearing plates"),
        partial(_run, code),
        notation=code.notation,
    )


def _run(code: Code, members: Sequence[Beam | Corbel | Region], execution: Execution) -> list[Result]:
    require_extra("fe", "A stress field")
    from deepstm.methods.workers import cores

    threads = max((execution.jobs or cores()) // max(len(members), 1), 1)
    task = partial(_analyse, code.name, len(members) <= FIELDS_KEPT, threads)
    return in_parallel(f"{code.name}-field", task, members, execution)


def _analyse(name: str, keep_field: bool, threads: int, member: Beam | Corbel | Region) -> Result:
    from deepstm.checks.fields import field_result, nominal_factor
    from deepstm.members.lower import lower
    from deepstm.methods.stm.corbel import with_minimum_tension
    from deepstm.methods.stm.shear_span import unloaded
    from deepstm.methods.stm.verify import sets_of_loads

    code = edition(name)
    span = not isinstance(member, Region) and member.a is not None
    demand = getattr(member, "Vu", None)
    shear = demand or member.fc * member.b * (member.d or 1.0) / 20
    try:
        if isinstance(member, Beam) and (
            lacking := [key for key in ("As", "fy") if span and not getattr(member, key)]
        ):
            raise InputError(f"it needs {', '.join(lacking)}")
        model = lower(
            with_minimum_tension(code, member, shear) if isinstance(member, Corbel) else member, shear
        )
        listed, further = sets_of_loads(code, model)
        result = field_result(
            code, model, [each._replace(name=None) for each in listed] if span else listed, further, threads
        )
        if span:
            Vn = shear * nominal_factor(code, model, listed[0].loading)
            result = replace(result, Vn=Vn, phi_Vn=shear * (result.load_factor or 0.0))
    except InputError as error:
        return not_applicable(f"{name}-field", error)
    if span and not demand:
        result = unloaded(result, demand)
        result = replace(
            result, status=judge(result.checks, result.not_checked, has_demand=member.has_demand)
        )
    return result if keep_field else replace(result, field=None)
