"""Designing beams, and writing members as input."""

from deepstm import inputs
from deepstm.api.check import Source, members_of
from deepstm.members import Member
from deepstm.studies import design as study


def design(source: Source, *, code: str | None = None) -> list[study.Design]:
    """For each beam, the steel and bearings that make it pass, or why there are none."""
    return [study.design(member, code) for member in members_of(source, inputs.ReadOptions(design=True))]


def to_yaml(member: Member) -> str:
    """An input file that reads back to this member."""
    return inputs.dump(member)
