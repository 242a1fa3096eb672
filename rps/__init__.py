"""Schedule and optimise repetitive construction projects.

    project = rps.load("tower.xlsx")
    result = rps.optimize(project)
    print(result.cost, result.duration, result.status)
    rps.plot_line_of_balance(result.schedule).figure.savefig("tower.png")

The names in `__all__` are the public API. Each is imported when it is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rps.analysis.cpm_idle import cpm_idle, minimize_cpm_idle
    from rps.analysis.generator import generate
    from rps.analysis.paths import effective_durations, least_float_path
    from rps.analysis.restrictiveness import reachability, restrictiveness
    from rps.analysis.search_space import search_space
    from rps.api.exports import export
    from rps.api.importing import Imported, import_programme
    from rps.api.planning import optimize, schedule, tradeoff
    from rps.api.project_files import load, save
    from rps.api.simulation import risk
    from rps.engine.scheduling import with_slack
    from rps.model.actual import Actual
    from rps.model.calendar import Calendar
    from rps.model.errors import RpsError, RpsWarning
    from rps.model.project import Project
    from rps.model.result import Result, TradeoffPoint
    from rps.model.risk import Risk
    from rps.model.schedule import Plan, Schedule
    from rps.model.settings import GASettings
    from rps.model.task import Crew, Link, Task
    from rps.model.uncertainty import Uncertainty
    from rps.report.project.charts import (
        plot_gantt,
        plot_line_of_balance,
        plot_tradeoff,
        plot_workers,
    )
    from rps.report.project.charts.risk import plot_risk
    from rps.solvers.problem import Problem
    from rps.sweep.dataframes import read_sweep, run_sweep

__all__ = [
    "Actual",
    "Calendar",
    "Crew",
    "GASettings",
    "Imported",
    "Link",
    "Plan",
    "Problem",
    "Project",
    "Result",
    "Risk",
    "RpsError",
    "RpsWarning",
    "Schedule",
    "Task",
    "TradeoffPoint",
    "Uncertainty",
    "cpm_idle",
    "effective_durations",
    "export",
    "generate",
    "import_programme",
    "least_float_path",
    "load",
    "minimize_cpm_idle",
    "optimize",
    "plot_gantt",
    "plot_line_of_balance",
    "plot_risk",
    "plot_tradeoff",
    "plot_workers",
    "reachability",
    "read_sweep",
    "restrictiveness",
    "risk",
    "run_sweep",
    "save",
    "schedule",
    "search_space",
    "tradeoff",
    "with_slack",
]

_MODULES = {
    "api.exports": "export",
    "api.importing": "Imported import_programme",
    "api.planning": "optimize schedule tradeoff",
    "api.project_files": "load save",
    "api.simulation": "risk",
    "analysis.generator": "generate",
    "analysis.restrictiveness": "reachability restrictiveness",
    "analysis.cpm_idle": "cpm_idle minimize_cpm_idle",
    "analysis.paths": "effective_durations least_float_path",
    "engine.scheduling": "with_slack",
    "analysis.search_space": "search_space",
    "model.actual": "Actual",
    "model.calendar": "Calendar",
    "model.errors": "RpsError RpsWarning",
    "model.project": "Project",
    "model.result": "Result TradeoffPoint",
    "model.risk": "Risk",
    "model.schedule": "Plan Schedule",
    "model.settings": "GASettings",
    "model.task": "Crew Link Task",
    "model.uncertainty": "Uncertainty",
    "report.project.charts": "plot_gantt plot_line_of_balance plot_tradeoff plot_workers",
    "report.project.charts.risk": "plot_risk",
    "solvers.problem": "Problem",
    "sweep.dataframes": "read_sweep run_sweep",
}

if not TYPE_CHECKING:  # so that type checkers still report a misspelt name

    def __getattr__(name: str) -> object:
        for module, names in _MODULES.items():
            if name in names.split():
                return getattr(import_module(f"rps.{module}"), name)
        raise AttributeError(f"module 'rps' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
