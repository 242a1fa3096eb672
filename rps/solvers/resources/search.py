"""The memetic search within limits: annealed placements, timed exactly and mended by CP-SAT."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from rps.engine.scheduling import fastest_crews
from rps.model.arrays import Floats, Ints
from rps.model.result import Improvement
from rps.model.tolerance import TOLERANCE, reaches
from rps.solvers.exact.candidate import Candidate
from rps.solvers.exact.warm_start import WarmStart, brief_settings
from rps.solvers.memetic.settings import MemeticSettings
from rps.solvers.resources.clock import Clock
from rps.solvers.resources.mending import Mender
from rps.solvers.resources.placement import EARLY, Genes
from rps.solvers.resources.retiming import retimed
from rps.solvers.resources.site import Site, Timetable
from rps.solvers.resources.workshop import Individual, Workshop

# The first temperatures, as shares of the cost of a task: from a new start to a light shake.
_HOTTEST, _MILDEST = 1.0, 0.05
# The most activities that one sweep of annealing places.
_SWEEP_WORK = 400_000
# With more activities, exact timing gains less than annealing does in the same time.
_MOST_TIMED = 6_000


class LimitedSearch:
    """One run. Other threads may read `best` at any time, which a plan can always say."""

    def __init__(
        self,
        site: Site,
        settings: MemeticSettings,
        seed: int,
        clock: Clock,
        start: Timetable | None = None,
    ) -> None:
        """A site with a `max_duration` needs a `start` that meets it."""
        self.site, self.settings, self.clock = site, settings, clock
        self._rng = np.random.default_rng(seed)
        self.workshop = Workshop(site, self._rng, pairs=settings.pace_moves)
        self._mender = Mender(site, self._rng)
        self._population: list[Individual] = []
        self._times_exactly = settings.exact_timing and site.size <= _MOST_TIMED
        self._longest_sweep = 1 + _SWEEP_WORK // site.size
        # Where a sweep reaches only a share of the tasks, few plans and little heat do best.
        self._reach = min(1.0, self._longest_sweep / len(site.net.order))
        self.generations = 0
        self.best = start or self._first()
        self.history = [Improvement(0, 0, clock.seconds, self.best.cost)]

    def offer(self, timetable: Timetable | None) -> None:
        if timetable and timetable.beats(self.best):
            timetable = self.site.planned(timetable)
            if timetable and timetable.duration <= self.site.max_duration + TOLERANCE:
                if not reaches(self.history[-1].cost, timetable.cost):
                    effort = self.generations, self.workshop.evaluations, self.clock.seconds
                    self.history.append(Improvement(*effort, timetable.cost))
                self.best = timetable

    def offer_unlimited(self, plan: Candidate) -> None:
        """Offer a plan that was made without the limits, if it keeps them all the same."""
        net = self.site.net
        if self.site.resources.fits[net.first_option[:-1] + plan.choice].all():
            activities, start = self.site.activities(plan.choice), plan.timing(net).start.ravel()
            if activities.keep_limits(start):
                self.offer(self.site.priced(activities, start))

    def run(
        self,
        generations: float = math.inf,
        stall: float = math.inf,
        good_enough: Callable[[float], bool] = lambda cost: reaches(cost, 0.0),
    ) -> None:
        """Search until so many generations are done in all, or `stall` since the cost fell."""
        if not self._population:
            self._populate()
        while self.generations < min(generations, self.history[-1].generation + stall):
            if not self.clock.left or (self.generations and good_enough(self.best.cost)):
                return
            self.generations += 1
            self._breed()

    def _first(self) -> Timetable:
        """Without overtaking, no sequence can close a cycle."""
        crews = fastest_crews(self.site.net, self.site.resources.fits)
        self.workshop.overtaking = False
        placed = self.workshop.annealed(self.workshop.placed(crews, 0.0), 0.0, 0, self.clock)
        self.workshop.overtaking = True
        first = self.site.planned(self._timetable(placed))
        assert first is not None
        return first

    def _populate(self) -> None:
        """Begin from the first plan, and from brief searches without the limits."""
        site, net, first = self.site, self.site.net, self.best
        self._admit(first.choice, 0.0, first.start)
        for unlimited in site.stand_ins():
            found, clock = list[Candidate](), self.clock.part(0.2)
            if not clock.left:
                break
            settings = brief_settings(unlimited)
            settings = replace(settings, generations=min(settings.generations, 2))
            WarmStart(unlimited, site.max_duration, settings, clock.is_over, found.append).run()
            for plan in found[-1:]:
                self.offer_unlimited(plan)
                timing, fits = plan.timing(net), site.resources.fits
                choice = np.where(
                    fits[net.first_option[:-1] + plan.choice], plan.choice, first.choice
                )
                patience = np.maximum.reduceat(timing.idle, net.first_crew[:-1])
                self._admit(choice, patience, timing.start.ravel())
        self.offer(self._timetable(min(self._population, key=lambda individual: individual.cost)))

    def _admit(self, choice: Ints, patience: Floats | float, start: Floats) -> None:
        """Under a tight limit, a crew that will not wait may find room only after all others."""
        for each in patience, EARLY:
            genes = self.workshop.placed(choice, each, start)
            self._population.append(self.workshop.annealed(genes, 0.0, 0, self.clock))

    def _breed(self) -> None:
        clock = self.clock
        size, overtaking = (
            math.ceil(self.settings.population * self._reach),
            self.workshop.overtaking,
        )
        parents = sorted(self._population, key=lambda individual: individual.cost)
        parents = [parents[k % len(parents)] for k in range(size)]
        children = []
        for k, parent in enumerate(parents):
            genes = parent.genes
            if self.settings.splicing and k and self._rng.random() < 0.5:
                genes = self.workshop.crossed(genes, parents[self._rng.integers(k)].genes)
            child = self._annealed(genes, parent.cost)
            parents[k] = min(child, parent, key=lambda individual: individual.cost)
            children.append(self._timed(child))
            if not clock.left:
                break
        self._population = parents
        if overtaking != self.workshop.overtaking:
            self._population = [self.workshop.annealed(p.genes, 0.0, 0, clock) for p in parents]
        if self._times_exactly:
            # The best has been mended before, so a child may pass it only once it is mended too.
            fittest = min(filter(None, children), key=lambda found: found.cost, default=self.best)
            for timetable in (fittest,) if fittest is self.best else (fittest, self.best):
                self.offer(self._mender.mended(timetable, clock))

    def _annealed(self, genes: Genes, cost: float) -> Individual:
        tasks = len(genes.choice)
        share = _HOTTEST * (_MILDEST / _HOTTEST) ** self._rng.random()
        heat = self._reach * share * max(cost - self.site.least_for_crews, 0.0) / tasks
        sweep = min(tasks * 2 ** min(self.generations, 4), self._longest_sweep)
        return self.workshop.annealed(genes, heat, self.settings.sweeps * sweep, self.clock)

    def _timed(self, individual: Individual) -> Timetable | None:
        found, choice = None, individual.genes.choice
        if self._times_exactly and self.clock.left:
            found = retimed(self.site, choice, individual.start, self.clock.left)
        placed = self._timetable(individual)
        if not found and placed.beats(self.best) and not (found := self.site.planned(placed)):
            self.workshop.overtaking = False
        self.offer(found)
        return found if found and found.duration <= self.site.max_duration + TOLERANCE else None

    def _timetable(self, individual: Individual) -> Timetable:
        return self.site.priced(self.site.activities(individual.genes.choice), individual.start)
