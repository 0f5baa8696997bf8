"""What a report is made of, beyond the headings, paragraphs, lists and tables of any page."""

from collections.abc import Sequence
from typing import NamedTuple

from deepstm.views.page import Block, Tone
from deepstm.views.report.formulas import Rich, Step


class TitleBlock(NamedTuple):
    """A member's title block, which starts a new page and has room for two signatures."""

    title: str
    subtitle: str
    fields: Sequence[tuple[str, str]]
    signatures: Sequence[tuple[str, str]]
    """What each signs for, and their name."""
    note: str
    job: str
    """The job number and the revision, for the foot of each page."""


class PageTitle(NamedTuple):
    """The name of a member of a schedule, which starts a new page."""

    title: str
    subtitle: str


class Verdict(NamedTuple):
    """The answer in a word, and in a sentence."""

    word: str
    sentence: str
    tone: Tone


class Drawing(NamedTuple):
    """Rows of SVG, and the caption that they share."""

    rows: Sequence[str]
    caption: str
    small: bool = False

    @classmethod
    def of(cls, rows: Sequence[bytes], caption: str, *, small: bool = False) -> "Drawing":
        """The drawing, from rows as they are rendered."""
        return cls([row.decode() for row in rows], caption, small)


class Calculation(NamedTuple):
    """One check, worked. Its last step is the ratio, and `outcome` is a word of `verdict.CHECK_WORDS`."""

    reference: str
    title: str
    source: str
    steps: Sequence[Step]
    outcome: str
    note: str = ""
    compact: bool = False
    """Whether it is set smaller, with short steps two to a line."""


class Legend(NamedTuple):
    """Symbols and their meanings."""

    entries: Sequence[tuple[Rich, str]]


Part = Block | TitleBlock | PageTitle | Verdict | Drawing | Calculation | Legend
