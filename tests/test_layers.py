"""Imports run one way, from the command line down to the units."""

import ast
import re
from collections import Counter
from pathlib import Path

import pytest

SOURCE = Path(__file__).parents[1] / "src" / "deepstm"
LAYERS = [
    "__main__",
    "cli",
    "__init__",
    "api",
    "views",
    "inputs",
    "studies",
    "methods",
    "checks",
    "analysis",
    "codes",
    "results",
    "members",
    "model",
    "formula",
    "units",
    "errors",
    "by_value",
    "threads",
    "_version",
]
BARRED = {"checks": {"members"}, "analysis": {"codes", "members"}, "codes": {"members"}}
"""Nothing that analyses or checks a model may ask what kind of member it came from."""


def imported_layers(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            modules = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            modules = [f"{node.module}.{alias.name}" for alias in node.names]
        else:
            continue
        for package, *rest in (module.split(".") for module in modules):
            if package == "deepstm":
                yield rest[0] if rest and rest[0] in LAYERS else "__init__"


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_only_downwards(layer):
    files = list((SOURCE / layer).rglob("*.py")) or [SOURCE / f"{layer}.py"]
    allowed = set(LAYERS[LAYERS.index(layer) :]) - BARRED.get(layer, set())
    assert {
        (path.name, other) for path in files for other in imported_layers(path) if other not in allowed
    } == set()


def test_every_module_is_in_a_layer():
    assert {path.relative_to(SOURCE).parts[0].removesuffix(".py") for path in SOURCE.rglob("*.py")} <= set(
        LAYERS
    )


def test_one_class_name_means_one_thing():
    trees = (ast.parse(path.read_text(encoding="utf-8")) for path in SOURCE.rglob("*.py"))
    names = Counter(node.name for tree in trees for node in tree.body if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1 and name[0] != "_"] == []


def test_the_checker_and_the_analyses_name_no_edition():
    editions = {path.stem for path in (SOURCE / "codes").glob("*.py")} - {
        "__init__",
        "base",
        "notation",
        "provisions",
    }
    for folder in ("model", "members", "analysis", "checks", "methods/stm", "studies/design"):
        for path in (SOURCE / folder).rglob("*.py"):
            text = path.read_text(encoding="utf-8").replace("-", "_")
            assert [name for name in editions if re.search(rf"[\".]{name}\b", text)] == [], path
