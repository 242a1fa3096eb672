"""What the charts and tables of one schedule share, each worked out once."""

from functools import cached_property

import numpy as np

from rps.analysis.driving_chain import Step, driving_chain
from rps.analysis.milestones import Milestone, find_milestones
from rps.model.arrays import Ints, Mask
from rps.model.result import Result
from rps.model.routes import unit_places
from rps.model.schedule import Schedule
from rps.report.project.charts.stints import Stints, find_stints, units_per_block


class Scene:
    def __init__(self, source: Schedule | Result) -> None:
        self.schedule = source.schedule if isinstance(source, Result) else source
        self.project = self.schedule.project

    @cached_property
    def stints(self) -> Stints:
        return find_stints(self.schedule, units_per_block(self.schedule))

    @cached_property
    def places(self) -> Ints:
        """For each unit, its place in the order built, from 1."""
        return unit_places(self.project.unit_order, self.project.units)

    @cached_property
    def milestones(self) -> list[Milestone]:
        return find_milestones(self.schedule)

    @cached_property
    def seen(self) -> Mask:
        """For each activity, whether it is worked or a milestone."""
        seen = self.schedule.worked
        for milestone in self.milestones:
            seen[milestone.task, milestone.unit - 1] = True
        return seen

    @cached_property
    def chain(self) -> list[Step]:
        """The driving chain, with the links that skipped activities pass on joined into one."""
        steps, chain, passed = driving_chain(self.schedule), [], None
        for step in steps:
            if passed and step.cause == "link":
                ends, lag = passed.ends[0] + step.ends[1], passed.lag + step.lag
                lag += self.project.tasks[passed.task].breaks.get(passed.unit, 0.0)
                step = step._replace(cause=passed.cause, ends=ends, lag=lag)
            passed = None if self.seen[step.task, step.unit - 1] else step
            if not passed:
                chain.append(step)
        return [*chain, passed] if passed else chain

    @cached_property
    def on_chain(self) -> Mask:
        """For each stint."""
        marked = np.zeros(len(self.stints.task) + 1, bool)
        marked[[self.stints.index[step.task, step.unit - 1] for step in self.chain]] = True
        return marked[:-1]

    @cached_property
    def one_off(self) -> dict[int, int]:
        """The unit of each task that is seen in just one of several, by the task's position."""
        seen = self.seen
        lone = np.flatnonzero(seen.sum(axis=1) == 1).tolist() if self.project.units > 1 else []
        return {task: int(seen[task].argmax()) + 1 for task in lone}
