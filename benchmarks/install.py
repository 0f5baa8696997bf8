"""Install the committed project as users would, and run every command from another folder.

python benchmarks/install.py
"""

import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
KINDS = ("beam", "girder", "joint", "truss", "corbel", "hammerhead", "pile-cap", "dapped-end")
BASE = (
    *(f"check {kind}.yaml" for kind in KINDS),
    *(f"design {kind}.yaml -o designed.yaml" for kind in ("beam", "girder", "corbel")),
    "check beam.yaml --method all",
    "check schedule.csv --summary",
    "rate girder.yaml --no-field",
    "compare",
    "compare --published --format markdown",
    "sweep beam.yaml --vary fc=25:40:4",
    "sweep joint.yaml --vary hb=400:600:3",
    "methods",
    "schema",
)
EXTRAS = {
    **{f"check {kind}.yaml --report {kind}.pdf --plot {kind}.svg": "report" for kind in KINDS[:5]},
    "check girder.yaml --plot girder.dxf": "report",
    "design girder.yaml --report designed.html": "report",
    "rate girder.yaml --report rating.pdf": "report",
    "compare --plot tests.png": "report",
    "compare --report tests.pdf": "report",
    "sweep beam.yaml --vary fc=25:40:4 --plot sweep.png": "report",
    "check schedule.csv --summary -o results.xlsx": "excel",
    **{f"fe {kind}.yaml": "fe" for kind in ("beam", "girder", "corbel")},
    "check beam.yaml --method fe": "fe",
    "check beam.yaml --method ec2-field": "fe",
    "check region.yaml --method ec2-stm": "fe",
    **{f"loadpath {kind}.yaml": "fe" for kind in KINDS[:3]},
}


def pip(python: Path | str, *arguments: str | Path) -> None:
    subprocess.run([python, "-m", "pip", "--quiet", "--disable-pip-version-check", *arguments], check=True)


def try_commands(label: str, python: Path, folder: Path, *, extras: bool) -> int:
    """Run the commands, and count those that do not do as they should."""

    def run(command: str) -> subprocess.CompletedProcess[str]:
        program = python.with_name("deepstm")
        return subprocess.run([program, *command.split()], cwd=folder, capture_output=True, encoding="utf-8")

    for file in (*(f"{kind}.yaml" for kind in (*KINDS, "region")), "schedule.csv"):
        (folder / file).write_text(run(f"init {Path(file).stem}").stdout, encoding="utf-8")
    faults = 0
    for command in (*BASE, *EXTRAS):
        ran = run(command)
        if extras or command in BASE:
            right = ran.returncode == 0 and bool(ran.stdout)
        else:
            said = [line for line in ran.stderr.splitlines() if not line.startswith("note:")]
            right = ran.returncode == 2 and len(said) == 1 and f"[{EXTRAS[command]}]" in said[0]
        if not right:
            faults += 1
            print(f"  deepstm {command}: exit status {ran.returncode}\n{ran.stderr}")
    print(f"{label}: {len(BASE) + len(EXTRAS) - faults} of {len(BASE) + len(EXTRAS)} commands are right")
    return faults


def main() -> int:
    with tempfile.TemporaryDirectory() as name:
        folder, url = Path(name), f"git+{ROOT.as_uri()}".replace("://", "://localhost")
        pip(sys.executable, "wheel", "--no-deps", "--wheel-dir", folder, url)
        (wheel,) = folder.glob("*.whl")
        faults = 0
        for label, requirement in (
            ("wheel", str(wheel)),
            ("git URL with [all]", f"deepstm[all] @ {url}"),
            ("wheel with [all]", f"{wheel}[all]"),
        ):
            with tempfile.TemporaryDirectory() as environment:
                venv.create(environment, with_pip=True)
                python = Path(environment, "Scripts" if os.name == "nt" else "bin", "python")
                pip(python, "install", requirement)
                faults += try_commands(label, python, folder, extras="[all]" in label)
    return min(faults, 1)


if __name__ == "__main__":
    sys.exit(main())
