"""A report's parts, set by a template. What a user typed reaches a template only as data, never as markup."""

import json
import re
from base64 import b64encode
from collections.abc import Sequence
from datetime import date
from importlib.resources import files
from typing import Any

from deepstm._version import __version__
from deepstm.views.figure import font_folder, has_glyphs
from deepstm.views.machine import Json
from deepstm.views.page import printable
from deepstm.views.report.parts import Drawing, Part, TitleBlock

LONGEST_WORD = 24
"""A run of more characters than this may be broken anywhere, so that it cannot leave the page."""


def document(parts: Sequence[Part], paper: str, day: date) -> Json:
    """What both templates read: plain data, with each part's class as its `type`."""
    names = [part.title for part in parts if isinstance(part, TitleBlock)]
    return {
        "title": printable(f"{names[0]}: calculation report"),
        "program": f"deepstm {__version__}",
        "paper": paper,
        "date": {"year": day.year, "month": day.month, "day": day.day},
        "parts": [_part(part) for part in parts],
    }


def as_html(data: Json) -> str:
    """One page that fetches nothing and runs no script."""
    from jinja2 import Environment, StrictUndefined

    environment = Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=StrictUndefined
    )
    environment.filters["base64"] = lambda text: b64encode(text.encode()).decode()
    return environment.from_string(_template("report.html")).render(data)


def as_pdf(data: Json) -> bytes:
    """In the fonts that typst and matplotlib ship. The machine's own are searched only for a script that they lack."""
    import typst

    text = json.dumps(data | {"parts": [_breakable(part) for part in data["parts"]]}, ensure_ascii=False)
    pdf: bytes = typst.compile(
        _template("report.typ").encode(),
        font_paths=[str(font_folder())],
        ignore_system_fonts=has_glyphs(set(text)),
        sys_inputs={"document": text},
    )
    return pdf


def _template(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def _part(part: Part) -> Json:
    plain: Json = _plain(part._replace(rows=()) if isinstance(part, Drawing) else part)
    return (
        plain | {"type": type(part).__name__} | ({"images": part.rows} if isinstance(part, Drawing) else {})
    )


def _plain(value: Any) -> Any:
    if isinstance(value, str):
        return printable(" ".join(value.splitlines()))
    if hasattr(value, "_asdict"):
        return {key: _plain(each) for key, each in value._asdict().items()}
    return [_plain(each) for each in value] if isinstance(value, list | tuple) else value


def _breakable(value: Any) -> Any:
    if isinstance(value, str):
        return re.sub(rf"\S{{{LONGEST_WORD + 1},}}", lambda word: "\u200b".join(word[0]), value)
    if isinstance(value, dict):
        return {key: each if key == "images" else _breakable(each) for key, each in value.items()}
    return [_breakable(each) for each in value] if isinstance(value, list) else value
