"""Rewrites the tables in docs/input.md, and docs/deepstm.schema.json, from the definitions of the keys.

Run `python docs/generate_input.py` after changing src/deepstm/inputs/fields.py or limits.py.
"""

import re
from pathlib import Path
from typing import get_args

from deepstm.codes import edition
from deepstm.codes.provisions import UNDER_ANY_CODE, Grade
from deepstm.inputs import fields, keys, limits, vocabulary
from deepstm.inputs.quantities import SIZES
from deepstm.inputs.schema import bare_units, schema_text
from deepstm.methods import registry
from deepstm.units import quantity

DOCS = Path(__file__).parent
KEY_GROUPS = (
    "COMMON",
    "STRUT_AND_TIE",
    "BEAM_AND_TRUSS",
    "SECTION",
    "SHEAR_SPAN",
    "WHOLE_BEAM",
    "LOAD_CASES",
    "CORBEL",
    "REGION",
    "STRESS_FIELD",
    "FINITE_ELEMENTS",
    "TRUSS",
    "JOINT",
)


def table(titles, rows):
    return "".join(f"| {' | '.join(row)} |\n" for row in (titles, ["---"] * len(titles), *rows))


def ticked(words):
    return ", ".join(f"`{word}`" for word in words)


def key_rows(group, within=""):
    for field in group:
        others = {"flag": "`true`, `false`", "choice": ticked(field.choices), "keys": "list"}
        others["ends"] = others["choice"]
        takes = bare_units(field) or others.get(field.type, field.type)
        # The keys of the types of load share one row.
        alike = [each.key for each in group if each.doc == field.doc and "of that type" in each.doc] or [
            field.key
        ]
        if field.key == alike[0]:
            yield within + ticked(alike), takes + ", or bars" * (field.type == "steel"), field.doc
        yield from key_rows([e for e in field.entry if e.key != field.named_by and not within], "↳ ")


def range_rows():
    for key in ("fc", "fy", "Es", "b", "h", "support_plate", "rho_l", "rho_v"):
        field = fields.ALL_FIELDS[key]
        least, low, high, most = (quantity(value, field.dimension, "SI") for value in field.bounds[:4])
        yield f"`{key}`", f"{low} to {high}", f"{least} to {most}"


def clauses():
    """Each edition's rules, by how well they are known."""
    codes = map(edition, registry.codes("beam"))
    editions = {f"`{e.name}`": (*e.provisions, e.combination_source, e.yield_source) for e in codes}
    editions["Any"] = UNDER_ANY_CODE

    def cited(provision):
        clause = provision.clause
        return provision.subject + (clause and " " + (clause if clause[0] == "(" else f"({clause})"))

    rows = (
        (
            name,
            grade.capitalize(),
            "; ".join(map(cited, own)),
        )
        for name, provisions in editions.items()
        for grade in get_args(Grade)
        if (own := [each for each in provisions if each.grade == grade])
    )
    return table(("Edition", "Grade", "Rules, with the clause that each check cites"), rows)


def blocks():
    aliases = {
        key: sum((each.get(key, ()) for each in (keys.ALIASES, vocabulary.DATABASES, vocabulary.PRIMED)), ())
        for key in keys.ALIASES | vocabulary.DATABASES | vocabulary.PRIMED
    }
    stated = {
        "YAML file": f"{limits.YAML_BYTES / 1e6:g} MB, nested {limits.YAML_DEPTH} deep",
        "Values that YAML aliases expand to": f"{limits.ALIASED_VALUES:,}",
        "Table (a workbook once unpacked)": f"{limits.TABLE_BYTES / 1e6:g} MB, "
        f"{limits.ROWS:,} rows, {limits.COLUMNS:,} columns",
        "Truss": f"{limits.TRUSS_NODES:,} nodes, {limits.TRUSS_BARS:,} members",
        "Beam": f"{limits.SUPPORTS} supports, {limits.LOADS} loads",
        "Beam with openings": f"{limits.OPENINGS} openings, "
        f"{limits.BEARINGS_WITH_OPENINGS} supports and point loads together",
        "Sweep": f"{limits.SWEEP_POINTS:,} points",
        "`mesh`": f"{limits.MESH} elements over the depth",
    }
    units = [(name.replace("_", " ").capitalize(), ticked(sizes)) for name, sizes in SIZES.items() if sizes]
    return {
        name.lower(): table(("Key", "Takes (SI, US)", "Meaning"), key_rows(getattr(fields, name)))
        for name in KEY_GROUPS
    } | {
        "units": table(("Quantity", "Units"), units),
        "ranges": table(("Key", "Warned of outside", "Refused outside"), range_rows()),
        "aliases": table(("Key", "Also read from"), ((f"`{k}`", ticked(v)) for k, v in aliases.items())),
        "schedules": table(
            ("Key", "Also read from"), ((f"`{k}`", ticked(v)) for k, v in vocabulary.SCHEDULES.items())
        ),
        "clauses": clauses(),
        "limits": table(("What", "Limit"), stated.items()),
    }


def generated():
    """The text that each file should have."""
    made = blocks()
    pages = {DOCS / "deepstm.schema.json": schema_text()}
    for page in (DOCS / "input.md", DOCS / "tables.md", DOCS / "codes.md"):
        pages[page] = re.sub(
            r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)",
            lambda found: f"{found[1]}\n{made[found[2]]}\n{found[3]}",
            page.read_text(encoding="utf-8"),
            flags=re.DOTALL,
        )
    return pages


if __name__ == "__main__":
    for path, text in generated().items():
        path.write_text(text, encoding="utf-8", newline="\n")
