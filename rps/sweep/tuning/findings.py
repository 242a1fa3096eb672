"""What a tuning found, as files and in words."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import yaml
from omegaconf import OmegaConf
from tabulate import tabulate

from rps.io.atomic import write_file, writing
from rps.io.cells import csv_text
from rps.io.shell import shell_line
from rps.sweep.configuration.recipe import written_values
from rps.sweep.tuning.comparison import Comparison, Figures
from rps.sweep.tuning.objectives import MEAN_GAP, OBJECTIVES
from rps.sweep.tuning.trials import Trial

_NAME = "tuned"
_RESULTS, _TRIALS = "optimization_results.yaml", "trials.csv"


class Tried(NamedTuple):
    name: str
    settings: dict[str, Any]
    figures: Figures | None
    failure: str = ""


@dataclass(frozen=True)
class Findings:
    objective: str
    tried: Sequence[Tried]
    """The starting settings, and then each trial."""
    best: Trial
    comparison: Comparison | str
    """Or why there is none."""

    def write(self, folder: Path) -> None:
        """The trials, the results, and a config file for each group that was searched."""
        write_file(folder / _TRIALS, self._trials_csv())
        write_file(folder / _RESULTS, yaml.safe_dump(self._results(), sort_keys=False))
        values = written_values(self.best.work.recipes[0].config())
        for group in self._groups:
            heading = f"# Trial {self.best.name}, the best by {OBJECTIVES[self.objective].words}.\n"
            write_file(_config_path(folder, group), heading + OmegaConf.to_yaml(values[group]))

    def text(self, folder: Path) -> str:
        objective, (start, *trials) = OBJECTIVES[self.objective], self.tried
        failed = sum(trial.figures is None for trial in trials)
        count = f"{len(trials):,} trial{'s' * (len(trials) > 1)}"
        count += f", of which {failed:,} failed" * bool(failed)
        winner = f"Trial {self.best.name} was best" if self.best.draws else "None beat the start"
        rows = [
            [key, *("default" if v is None else v for v in (start.settings[key], value))]
            for key, value in self.best.settings.items()
        ]
        searched = (objective.text(figures.objective) for figures in self._searched)
        rows.append([f"In the search: {objective.words}", *searched])
        if isinstance(comparison := self.comparison, str):
            verdict = comparison
        else:
            rows += self._test_rows(comparison)
            kept = "The tuned settings are the starting ones, so there is no difference to test."
            verdict = _verdict(comparison) if self.best.draws else kept
        table = tabulate(rows, ["", "Start", "Tuned"], disable_numparse=True)
        words = ["--config-dir", str(folder / _NAME), *(f"{g}={_NAME}" for g in self._groups)]
        return (
            f"Optuna ran {count}. {winner}.\n\n{table}\n\n{verdict}\n"
            f"To use the tuned settings, add to a command:\n  {shell_line(words)}\n"
            f"{_TRIALS} lists the trials, and {_RESULTS} has these figures."
        )

    @property
    def _groups(self) -> list[str]:
        return sorted({key.partition(".")[0] for key in self.best.settings})

    @property
    def _searched(self) -> list[Figures]:
        """Those of the start and of the best trial, on the seeds of the search."""
        figures = {tried.name: tried.figures for tried in self.tried if tried.figures}
        return [figures[self.tried[0].name], figures[self.best.name]]

    def _test_rows(self, comparison: Comparison) -> list[list[str]]:
        objective, both = OBJECTIVES[self.objective], (comparison.start, comparison.tuned)
        rows = {
            objective.words: [objective.text(f.objective) for f in both],
            MEAN_GAP.words: [MEAN_GAP.text(f.mean_gap) for f in both],
            "runs at a proved optimum": [f"{f.at_optimum:,} of {f.runs:,}" for f in both],
            "evaluations in a run": [f"{f.mean_evaluations:,.0f}" for f in both],
        }
        return [[f"On the test seeds: {words}", *cells] for words, cells in rows.items()]

    def _results(self) -> dict[str, Any]:
        start, best = self._searched
        test: Any = self.comparison
        if isinstance(test, Comparison):
            figures = {"start": test.start._asdict(), "tuned": test.tuned._asdict()}
            test = {
                "verdict": test.verdict,
                "p_value": test.p_value,
                **figures,
                "seeds": test.seeds,
            }
        return {
            "name": "optuna",
            "objective": self.objective,
            "best_trial": self.best.name,
            "best_params": self.best.settings,
            "best_value": best.objective,
            "start_params": dict(self.tried[0].settings),
            "start_value": start.objective,
            "test": test if isinstance(test, dict) else None,
        }

    def _trials_csv(self) -> str:
        keys, text = list(self.best.settings), io.StringIO()
        table = csv.writer(text, lineterminator="\n")
        table.writerow(["trial", *keys, *Figures._fields, "failure"])
        for name, settings, figures, failure in self.tried:
            row = [name, *map(settings.get, keys), *(figures or [None] * len(Figures._fields))]
            table.writerow(csv_text(x) if isinstance(x, str) else x for x in [*row, failure])
        return text.getvalue()


def forget_findings(folder: Path) -> None:
    """Those of an earlier command would pass for this one's."""
    for path in [folder / _RESULTS, folder / _TRIALS]:
        if path.is_file():
            with writing(path):
                path.unlink()


def _config_path(folder: Path, group: str) -> Path:
    return folder / _NAME / group / f"{_NAME}.yaml"


def _verdict(comparison: Comparison) -> str:
    seeds, verdict = len(comparison.seeds), comparison.verdict
    found = {
        "better": "the tuned settings are better than the starting ones",
        "worse": "the tuned settings are worse than the starting ones",
    }.get(verdict, "no difference is shown between the tuned settings and the starting ones")
    unused = f"{seeds:,} seed{'s' * (seeds > 1)} that the search did not use"
    return f"On {unused}, {found} (p = {comparison.p_value:.2g})."
