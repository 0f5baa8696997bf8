"""`fe` beside the stress field, on the shaped examples: the factor on one set of loads, with nominal strengths.

python benchmarks/fe_field.py
"""

from dataclasses import replace
from importlib.resources import files
from pathlib import Path

from tabulate import tabulate

import deepstm
from deepstm.checks.fields import nominal_factor
from deepstm.codes import edition
from deepstm.members.lower import lower
from deepstm.methods import fe

EXAMPLES = Path(__file__).parents[1] / "examples"
NAMES = ("hammerhead", "wall-door-duct", "dapped-end", "inverted-t-cap")


def strength(member: fe.Solid, **options: object) -> float:
    result = fe.analyse(replace(member, fe=member.fe._replace(**options)), keep_field=False)
    return result.load_factor or result.Vn / member.Vu


def main() -> None:
    corbel = Path(str(files("deepstm") / "cli" / "templates" / "corbel.yaml"))
    rows = []
    for member in deepstm.load([*(EXAMPLES / f"{name}.yaml" for name in NAMES), corbel]):
        model, usual = lower(member, getattr(member, "Vu", 1.0)), fe.prepared(member)[0].rows
        loads, _ = fe.chosen_loads(member, model, None)
        field = nominal_factor(edition(member.code), model, loads.loading)
        found = strength(member), strength(member, hardening=0), strength(member, mesh=usual * 3 // 2)
        rows.append([member.name, loads.name or "Vu", field, *found])
    print(
        tabulate(
            rows, ["member", "loads", "field", "fe", "hardening: 0", "1.5 times the mesh"], "github", ".2f"
        )
    )


if __name__ == "__main__":
    main()
