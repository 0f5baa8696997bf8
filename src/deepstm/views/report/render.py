"""A report's parts, set by a template. What a user typed reaches a template only as data, never as markup."""

import json
import re
from base64 import b64encode
from collections.abc import Sequence
from datetime import date
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from deepstm._version import __version__
from deepstm.views.figure import font_folder, has_glyphs
from deepstm.views.machine import Json
from deepstm.views.page import Table, printable
from deepstm.views.report.formulas import Span
from deepstm.views.report.parts import Calculation, Drawing, PageTitle, Part, TitleBlock

if TYPE_CHECKING:
    from jinja2 import Template

HALF_A_LINE = 54
"""In characters of formula."""
LONGEST_WORD = 24
"""A run of more characters than this may be broken anywhere, so that it cannot leave the page."""


def document(parts: Sequence[Part], paper: str, day: date) -> Json:
    """What both templates read: plain data, with each part's class as its `type`."""
    names = [part.title for part in parts if isinstance(part, TitleBlock | PageTitle)]
    return {
        "title": printable(f"{names[0]}: calculation report"),
        "program": f"deepstm {__version__}",
        "paper": paper,
        "date": {"year": day.year, "month": day.month, "day": day.day},
        "parts": [_part(part) for part in parts],
    }


def as_html(data: Json) -> str:
    """One page that fetches nothing and runs no script."""
    return _html_template().render(data)


def as_pdf(data: Json) -> bytes:
    """The PDF, in the fonts of typst and matplotlib. The machine's own serve only for a script that those lack."""
    import typst

    text = json.dumps(data | {"parts": [_breakable(part) for part in data["parts"]]}, ensure_ascii=False)
    pdf: bytes = typst.compile(
        Path(__file__).with_name("report.typ"),
        font_paths=[font_folder()],
        ignore_system_fonts=has_glyphs(set(text)),
        sys_inputs={"document": text},
    )
    return pdf


@cache
def _html_template() -> "Template":
    from jinja2 import Environment, StrictUndefined

    environment = Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=StrictUndefined
    )
    environment.filters["base64"] = lambda text: b64encode(text.encode()).decode()
    return environment.from_string(Path(__file__).with_name("report.html").read_text(encoding="utf-8"))


def _part(part: Part) -> Json:
    if isinstance(part, Drawing):
        return {"type": "Drawing", "images": part.rows, "caption": _plain(part.caption), "small": part.small}
    plain: Json = _plain(_printed(part) if isinstance(part, Table) else part)
    if isinstance(part, Calculation):
        for step, half in zip(plain["steps"], _halves(part), strict=True):
            step["half"] = half
    return plain | {"type": type(part).__name__}


def _halves(calculation: Calculation) -> list[bool]:
    """Which steps share a line: in a compact calculation, each two in a row that are short."""
    lengths = [sum(len(span.text) for span in (*step.formula, *step.numbers)) for step in calculation.steps]
    halves = [False] * len(lengths)
    for n in range(len(lengths) - 1 if calculation.compact else 0):
        if not halves[n] and max(lengths[n : n + 2]) <= HALF_A_LINE:
            halves[n : n + 2] = True, True
    return halves


def _printed(table: Table) -> Table:
    """The table with each heading on one line, and true minus signs."""
    headers = [header.replace("\n/", "/").replace("\n", ", ") for header in table.headers]
    rows = [
        [
            re.sub(r"^-(?=\d)", "−", cell) if side == "r" else cell
            for cell, side in zip(row, table.align, strict=True)
        ]
        for row in table.rows
    ]
    return Table(headers, rows, table.align)


def _plain(value: Any) -> Any:
    if isinstance(value, str):
        return re.sub(
            r"(?<=\d) (?=(mm|in|kN|kip|MPa|ksi|psi)\b)", "\u00a0", printable(" ".join(value.splitlines()))
        )
    if isinstance(value, Span):
        return {"text": printable(value.text), "style": value.style}
    if hasattr(value, "_asdict"):
        return {key: _plain(each) for key, each in value._asdict().items()}
    return [_plain(each) for each in value] if isinstance(value, list | tuple) else value


def _breakable(value: Any) -> Any:
    if isinstance(value, str):
        return re.sub(rf"\S{{{LONGEST_WORD + 1},}}", lambda word: "\u200b".join(word[0]), value)
    if isinstance(value, dict):
        return {key: each if key == "images" else _breakable(each) for key, each in value.items()}
    return [_breakable(each) for each in value] if isinstance(value, list) else value
