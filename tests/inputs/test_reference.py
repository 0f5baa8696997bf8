"""The published schema and the pages of keys."""

import json
import re
import runpy
from pathlib import Path

import pytest
import yaml
from click.testing import CliRunner
from jsonschema import Draft7Validator

from deepstm.cli import main
from deepstm.inputs import dump, from_text
from deepstm.inputs.fields import ALL_FIELDS
from deepstm.inputs.schema import schema_text

ROOT = Path(__file__).parents[2]
SCHEMA = Draft7Validator(json.loads(schema_text()))


def test_the_generated_files_are_current():
    for path, text in runpy.run_path(str(ROOT / "docs" / "generate_input.py"))["generated"]().items():
        assert path.read_text(encoding="utf-8") == text, "run python docs/generate_input.py"


def test_every_key_is_documented():
    page = (ROOT / "docs" / "input.md").read_text(encoding="utf-8")
    assert [key for key in ALL_FIELDS if f"| `{key}` |" not in page] == []


def test_the_pages_examples_are_sound():
    pages = "".join((ROOT / "docs" / name).read_text(encoding="utf-8") for name in ("input.md", "tables.md"))
    examples = re.findall(r"```(?:yaml|csv)\n(.*?)```", pages, re.DOTALL)
    assert [len(from_text(example).members) for example in examples] == [1, 2, 2]


def test_the_schema_accepts_sound_files(samples):
    Draft7Validator.check_schema(SCHEMA.schema)
    texts = [samples.text(name) for name in samples.names] + [
        dump(samples.member(name)) for name in samples.names
    ]
    texts += [
        path.read_text(encoding="utf-8") for path in [*ROOT.glob("examples/*.yaml"), ROOT / "data/beams.yaml"]
    ]
    texts.append(samples.text("truss", supports="{A: pin, B: roller}", bars="[[A, B], [A, C], [B, C]]"))
    for text in texts:
        SCHEMA.validate(yaml.safe_load(text))


@pytest.mark.parametrize(
    ("sample", "changes"),
    [
        ("beam", {"suport_plate": 350}),
        ("beam", {"fc": None}),
        ("beam", {"a": None}),
        ("beam", {"b": -300}),
        ("beam", {"b": "wide"}),
        ("beam", {"rho_v": 1.2}),
        ("beam", {"code": "asce41"}),
        ("girder", {"loads": "[{at: 120, P: 600}]"}),
        ("truss", {"supports": "{A: {fix: fixed}}"}),
        ("joint", {"a": 1400}),
    ],
)
def test_the_schema_rejects_what_the_reader_does(samples, sample, changes):
    samples.refusal(sample, **changes)
    assert not SCHEMA.is_valid(yaml.safe_load(samples.text(sample, **changes)))


def test_the_command_prints_the_published_schema():
    printed = CliRunner().invoke(main, ["schema"])
    assert (printed.exit_code, printed.stdout) == (
        0,
        (ROOT / "docs/deepstm.schema.json").read_text(encoding="utf-8"),
    )
