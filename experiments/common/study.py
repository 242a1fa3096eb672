"""What every study is given: its sweeps, the thesis's network, and a command line."""

import json
import sys
import time
from argparse import ArgumentParser
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NoReturn

import pandas as pd
import yaml

import rps
from experiments.common.findings import Findings, write_findings
from experiments.common.presentation import run_command, shell_line

DATA = Path(__file__).parents[1] / "data"

_NETWORK = Path(__file__).parents[2] / "conf" / "network" / "seven_tasks.yaml"
_QUICK = ("ga=quick", "seeds=2", "hydra.launcher.n_jobs=1")


@dataclass(frozen=True)
class Workspace:
    folder: Path
    quick: bool = False
    psplib_files: Sequence[Path] = ()

    def sweep(
        self, preset: str, *overrides: str, quick: Sequence[str] = (), name: str = ""
    ) -> pd.DataFrame:
        """The runs of conf/experiment/`preset`, cut down by `quick` in the quick form.

        They are kept in a folder of their own, so asking again neither runs nor logs them twice.
        """
        runs = rps.run_sweep(
            f"experiment={preset}",
            *(_QUICK if self.quick else ()),
            *overrides,
            *(quick if self.quick else ()),
            "report=false",
            f"hydra.sweep.dir={self.folder / 'sweeps' / (name or preset)}",
        )
        # So that costs which differ only by rounding compare as equal.
        costs = ["cost", "optimum", "own_optimum"]
        runs[costs] = runs[costs].astype(float).round(4)
        return runs


Study = Callable[[Workspace], Findings]


def converged(runs: pd.DataFrame) -> "pd.Series[bool]":
    """Which runs reached their method's own optimum."""
    if runs.own_optimum.isna().any():
        raise rps.RpsError("convergence cannot be judged, as a method's optimum was not proved")
    return runs.cost == runs.own_optimum


def seven_tasks(units: int = 5) -> rps.Project:
    """The network of Table 5.1, as the sweeps have it."""
    with TemporaryDirectory() as scratch:
        path = Path(scratch, "seven_tasks.json")
        path.write_text(json.dumps(yaml.safe_load(_NETWORK.read_bytes())["project"]))
        return rps.load(path, units=units)


def main(name: str, *studies: Study, takes_files: bool = False) -> NoReturn:
    parser = ArgumentParser(f"python -m experiments.{name}")
    parser.description = sys.modules["__main__"].__doc__
    parser.add_argument("--quick", action="store_true", help="a few short searches, as a trial")
    parser.add_argument(
        "--out",
        type=Path,
        default=Path("outputs", time.strftime(f"{name}_%Y-%m-%d_%H-%M-%S")),
        metavar="DIR",
        help="the folder to write; an earlier one is resumed (default: a new one in outputs/)",
    )
    if takes_files:
        parser.add_argument(
            "--psplib", type=Path, nargs="+", metavar="FILE", help="rank the methods on these too"
        )
    args = parser.parse_args()
    workspace = Workspace(args.out, args.quick, getattr(args, "psplib", None) or ())
    run_command(lambda: _run(workspace, studies, f"{parser.prog} {shell_line(sys.argv[1:])}"))


def _run(workspace: Workspace, studies: Sequence[Study], command: str) -> int:
    for path in workspace.psplib_files:
        rps.load(path)  # a bad file is refused now, not after minutes of work
    found = []
    try:
        for study in studies:
            found.append(findings := study(workspace))
            print(f"\n{findings.title}")
            for claim in findings.claims:
                print(f"  {claim.verdict:<14}{claim.statement} [{claim.evidence}]", flush=True)
    except KeyboardInterrupt:
        resume = shell_line(["--out", str(workspace.folder)])
        raise KeyboardInterrupt(f"To resume, repeat the command with {resume}") from None
    page = write_findings(found, workspace.folder, command.strip(), workspace.quick)
    print(f"\nThe page is {page}, and its data are the CSV files beside it.")
    return 0
