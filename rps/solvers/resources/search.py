"""The memetic search within limits: annealed placements, timed exactly and mended by CP-SAT."""

import math
from dataclasses import replace

import numpy as np

from rps.engine.scheduling import fastest_crews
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

    def take_up(self, plan: Candidate) -> None:
        """Begin from a plan that was made without the limits, and may keep them all the same."""
        net, fits = self.site.net, self.site.resources.fits
        timing, chosen = plan.timing(net), fits[net.first_option[:-1] + plan.choice]
        choice, start = np.where(chosen, plan.choice, self.best.choice), timing.start.ravel()
        if chosen.all() and (activities := self.site.activities(choice)).keep_limits(start):
            self.offer(self.site.priced(activities, start))
        patience = np.maximum.reduceat(timing.idle, net.first_crew[:-1])
        self._admit(self.workshop.placed(choice, patience, start))

    def take_up_unlimited(self) -> None:
        """Begin from a brief search without the limits."""
        net, found, clock = self.site.unlimited, list[Candidate](), self.clock.part(0.2)
        settings = brief_settings(net)
        settings = replace(settings, generations=min(settings.generations, 2))
        WarmStart(net, self.site.max_duration, settings, lambda: not clock.left, found.append).run()
        for plan in found[-1:]:
            self.take_up(plan)

    def run(
        self, generations: float = math.inf, stall: float = math.inf, clock: Clock | None = None
    ) -> None:
        """Search until so many generations are done in all, or `stall` since the cost fell."""
        clock = clock or self.clock
        if not self.generations:
            for patience in (0.0, EARLY):
                self._admit(self.workshop.placed(self.best.choice, patience, self.best.start))
        while self.generations < min(generations, self.history[-1].generation + stall):
            if not clock.left or (self.generations and reaches(self.best.cost, 0.0)):
                return
            self.generations += 1
            self._breed(clock)

    def _first(self) -> Timetable:
        """Without overtaking, no sequence can close a cycle."""
        crews = fastest_crews(self.site.net, self.site.resources.fits)
        self.workshop.overtaking = False
        placed = self.workshop.annealed(self.workshop.placed(crews, 0.0), 0.0, 0, self.clock)
        self.workshop.overtaking = True
        first = self.site.planned(self._timetable(placed))
        assert first is not None
        return first

    def _admit(self, genes: Genes) -> None:
        if self.clock.left or not self._population:
            self._population.append(self.workshop.annealed(genes, 0.0, 0, self.clock))

    def _breed(self, clock: Clock) -> None:
        size, overtaking = self.settings.population, self.workshop.overtaking
        parents = sorted(self._population, key=lambda individual: individual.cost)
        parents = [parents[k % len(parents)] for k in range(size)]
        children = []
        for k, parent in enumerate(parents):
            genes = parent.genes
            if self.settings.splicing and k and self._rng.random() < 0.5:
                genes = self.workshop.crossed(genes, parents[self._rng.integers(k)].genes)
            child = self._annealed(genes, parent.cost, clock)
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

    def _annealed(self, genes: Genes, cost: float, clock: Clock) -> Individual:
        tasks = len(genes.choice)
        share = _HOTTEST * (_MILDEST / _HOTTEST) ** self._rng.random()
        heat = share * max(cost - self.site.least_for_crews, 0.0) / tasks
        sweep = min(tasks * 2 ** min(self.generations, 4), 1 + _SWEEP_WORK // self.site.size)
        return self.workshop.annealed(genes, heat, self.settings.sweeps * sweep, clock)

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
