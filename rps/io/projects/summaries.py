"""Taking a sheet's summary rows out of its project, and giving their links to the rows below."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache

from rps.model.errors import InputProblem, ProjectError
from rps.model.limits import MAX_LINKS
from rps.model.project import Project
from rps.model.task import Link, Task

_OWN_FIELDS = ("id", "name", "after", "crews", "wage", "not_before")


def without_summaries(project: Project, summaries: Mapping[int, range]) -> Project:
    """`summaries` has, by the index of each summary among the tasks, the indices below it."""
    if not summaries:
        return project
    tasks = project.tasks
    kept = [i for i in range(len(tasks)) if i not in summaries]
    links: dict[int, list[Link]] = {i: [] for i in kept}
    count = 0
    ends = _Ends(project, summaries)
    for i, task in enumerate(tasks):
        for k, link in enumerate(task.after):
            for target, passed in ends.passed_on(i, k, link):
                links[target].append(passed)
                if (count := count + 1) > MAX_LINKS:
                    raise _refusal(i, k, f"the summaries' links exceed the limit of {MAX_LINKS:,}")
    leaves = {i: replace(tasks[i], after=tuple(dict.fromkeys(links[i]))) for i in kept}
    for i, below in summaries.items():
        _check_own_values(tasks[i], i)
        for j in filter(leaves.__contains__, below if tasks[i].not_before else ()):
            own, summary = (project.earliest_days(task) for task in (leaves[j], tasks[i]))
            later = {u: day for u, day in tasks[i].not_before.items() if summary[u] > own.get(u, 0)}
            leaves[j] = replace(leaves[j], not_before={**leaves[j].not_before, **later})
    try:
        return replace(project, tasks=tuple(leaves.values()))
    except ProjectError as error:
        raise ProjectError(_as_in_sheet(problem, kept) for problem in error.problems) from None


class _Ends:
    """The rows with which each summary may start or finish."""

    def __init__(self, project: Project, summaries: Mapping[int, range]) -> None:
        self._project, self._summaries = project, summaries
        self._rows = cache(self._find_rows)

    def passed_on(self, i: int, k: int, link: Link) -> Iterator[tuple[int, Link]]:
        source = self._project.index[link.task]
        if i in self._summaries.get(source, ()) or source in self._summaries.get(i, ()):
            raise _refusal(i, k, "links a summary with one of its own rows")
        sources, targets = self._rows(source, link.from_finish), self._rows(i, link.to_finish)
        # The earliest of several starts, or the latest of several finishes, is no link's end.
        if (len(sources) > 1 and not link.from_finish) or (len(targets) > 1 and link.to_finish):
            raise _refusal(i, k, f"a summary's {link.type} link fits several of its rows; name one")
        for target in targets:
            for j in sources:
                yield target, replace(link, task=self._project.tasks[j].id)

    def _find_rows(self, i: int, finish: bool) -> list[int]:
        rows = [j for j in self._summaries.get(i, [i]) if j not in self._summaries]
        tasks, index = self._project.tasks, self._project.index
        within, inner = set(rows), set()
        for j in rows:
            for link in tasks[j].after:
                if index[link.task] in within and link == Link(link.task, lag=abs(link.lag)):
                    inner.add(index[link.task] if finish else j)
        return [j for j in rows if j not in inner]


def _check_own_values(summary: Task, i: int) -> None:
    bare = Task(summary.id, summary.crews)
    for key, value in vars(summary).items():
        if key not in _OWN_FIELDS and value != getattr(bare, key):
            cause = "is given for a summary; give it for the rows below"
            raise ProjectError([InputProblem(("tasks", i, key), cause)])


def _refusal(i: int, k: int, cause: str) -> ProjectError:
    return ProjectError([InputProblem(("tasks", i, "after", k), cause)])


def _as_in_sheet(problem: InputProblem, kept: list[int]) -> InputProblem:
    match problem.place:
        case ("tasks", int(i), *rest):
            return InputProblem(("tasks", kept[i], *rest[:1]), problem.cause)
    return problem
