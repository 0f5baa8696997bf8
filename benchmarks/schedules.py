"""How `deepstm check` scales on a schedule, and whether each verdict is that of the same girder typed as YAML.

Run `python benchmarks/schedules.py`, on Linux or macOS; it needs the extra `excel`, and takes a few minutes. The
office's 40 girders are those of tests/inputs/cases/schedule.xlsx, and the 400 are ten copies with their loads scaled.
Times are CPU times of the whole process, which writes a workbook and has a terminal to show its progress on.
"""

import os
import pty
import re
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import openpyxl
from harness import cpu_seconds, megabytes

import deepstm

SCHEDULE = Path(__file__).parents[1] / "tests" / "inputs" / "cases" / "schedule.xlsx"


def write_copies(rows: Sequence[tuple], copies: int, path: Path) -> Path:
    book = openpyxl.Workbook()
    for row in rows[:2]:
        book.active.append(row)
    for copy in range(copies):
        scale = 1 + 0.01 * (copy - (copies - 1) / 2)
        for name, *middle, Pu, Vu in rows[2:]:
            book.active.append([f"{name}/{copy + 1}", *middle, Pu * scale, Vu * scale])
    book.save(path)
    return path


def run_check(path: Path) -> tuple[float, float, int]:
    """CPU seconds, peak megabytes, and how many different percentages the progress bar showed."""
    screen, terminal = pty.openpty()
    results = path.with_name("results.xlsx")
    command = [sys.executable, "-m", "deepstm", "check", path, "--summary", "-o", results]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=terminal)
    os.close(terminal)
    shown = b""
    with suppress(OSError):
        while part := os.read(screen, 65536):
            shown += part
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1) or b"Traceback" in shown:
        sys.exit(shown.decode())
    return cpu_seconds(usage), megabytes(usage), len(set(re.findall(rb"\d+%", shown)))


def typed(row: tuple) -> str:
    """One row as a whole beam with one factored load, as it would be typed with no knowledge of load cases."""
    name, _, b, h, d, span, a, fc, fy, As, Av, sv, Avh, sh, support, column, Pu, _ = row
    return f"""
        name: {name}
        units: US
        b: {b}
        h: {h}
        d: {d}
        fc: {fc} psi
        fy: {fy}
        As: "{As}"
        Av: "{Av} @ {sv}"
        Avh: "{Avh} @ {sh}"
        length: {12 * span + support}
        supports: [{{at: {support / 2}, plate: {support}}}, {{at: {support / 2 + 12 * span}, plate: {support}}}]
        loads: [{{at: {support / 2 + 12 * a}, plate: {column}, Pu: {Pu}}}]
    """


def compare_verdicts(rows: Sequence[tuple], folder: str) -> None:
    """Under every default code, a girder's result must be the worst of its rows, each checked alone."""
    path = Path(folder, "typed.yaml")
    path.write_text("\n---\n".join(map(typed, rows[2:])))
    alone, found, same = deepstm.check(path), deepstm.check(SCHEDULE), 0
    for girder in found:
        cases = [each.results for each in alone if each.member.name == girder.member.name]
        agree = []
        for own, *theirs in zip(girder.results, *cases, strict=True):
            worst = max(theirs, key=lambda each: (each.status != "pass", each.ratio or 0))
            agree.append(own.status == worst.status and abs((own.ratio or 0) - (worst.ratio or 0)) < 1e-6)
        same += all(agree)
    passed = sum(each.verdict == "pass" for each in found)
    print(
        f"{len(found)} verdicts, of which {passed} pass; {same} equal the YAML's under every method, to 1e-6"
    )


def main() -> None:
    rows = list(openpyxl.load_workbook(SCHEDULE).active.values)
    with tempfile.TemporaryDirectory() as folder:
        small, large = (write_copies(rows, copies, Path(folder, f"{copies}.xlsx")) for copies in (1, 10))
        before, (time, memory, steps), after = map(run_check, (small, large, small))
        baseline = (before[0] + after[0]) / 2
        print(f"40 girders: {baseline:.1f} s, in {before[1]:.0f} MB, with {before[2]} steps of progress")
        print(
            f"400 girders: {time:.1f} s, in {memory:.0f} MB (target under 500), with {steps} steps of progress"
        )
        print(f"ratio {time / baseline:.1f} (target 12 at most)", flush=True)
        compare_verdicts(rows, folder)


if __name__ == "__main__":
    main()
