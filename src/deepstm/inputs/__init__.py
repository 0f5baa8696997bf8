"""YAML files, tables and Python mappings to members; and members back to YAML."""

from deepstm.inputs import limits
from deepstm.inputs.options import Reading, ReadOptions
from deepstm.inputs.reader import from_mapping, from_text, read, read_record
from deepstm.inputs.record import Record, dimension_of, parse_value, proper_key, validate
from deepstm.members import Member

__all__ = [
    "ReadOptions",
    "Reading",
    "Record",
    "dimension_of",
    "dump",
    "from_mapping",
    "from_text",
    "limits",
    "parse_value",
    "proper_key",
    "read",
    "read_record",
    "validate",
]


def dump(member: Member, comment: str = "") -> str:
    """Tidy YAML, in the member's own units and under a comment, that reads back to the same member."""
    from deepstm.inputs import writer

    return writer.dump(member, comment)
