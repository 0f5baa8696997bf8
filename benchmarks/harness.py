"""What the scripts here share: their command lines, and the cost of a process.

It imports neither numpy nor deepstm, since a child process starts from its parent's peak memory.
"""

import argparse
import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from resource import struct_rusage


def command_line(description: str, *, table: bool = True, jobs: bool = False) -> argparse.ArgumentParser:
    """A parser whose help is a script's docstring, with the path of a table of tests and `--jobs` if wanted."""
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawTextHelpFormatter)
    if table:
        parser.add_argument("table")
    if jobs:
        parser.add_argument("--jobs", type=int)
    return parser


def cpu_seconds(usage: "struct_rusage") -> float:
    """A process's time in its own code and in the system's."""
    return usage.ru_utime + usage.ru_stime


def megabytes(usage: "struct_rusage") -> float:
    """A process's peak memory, which macOS gives in bytes and Linux in kilobytes."""
    return usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
