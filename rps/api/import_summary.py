"""The sentences that say what an import found, what that is worth, and what it could not keep."""

import warnings
from collections.abc import Iterator, Sequence

from rps.io.programmes.comparison import Difference
from rps.io.programmes.conversion import Conversion
from rps.io.programmes.holding_back import Saving, sure_saving
from rps.io.programmes.imported_times import ImportedTimes
from rps.io.programmes.repetition.search import Repetition
from rps.io.programmes.timing import TimedProgramme
from rps.model.errors import RpsWarning
from rps.model.project import Project
from rps.model.tolerance import TOLERANCE
from rps.report.common.dates import length_text, start_text
from rps.report.common.numbers import amount, counted, days

_MOST_OPTIMISED = 5_000
_SECONDS = 20.0
_EXAMPLES = 3


def import_summary(
    programme: TimedProgramme,
    conversion: Conversion,
    times: ImportedTimes,
    moved: Sequence[Difference],
) -> str:
    project, calendar = conversion.project, programme.calendar
    finish = calendar.finish_date(programme.finish) if calendar else f"day {days(programme.finish)}"
    lines = (
        _found(programme, conversion.repetition),
        _worth(conversion, times) if conversion.repetition.trades else "",
        _dates(programme, times, moved),
        _progress(project),
        f"The programme's finish, {finish}, is the due date. A day late costs "
        f"{amount(project.tardiness_per_day)}, which is more than it could save.",
    )
    return "\n".join(filter(None, lines))


def _found(programme: TimedProgramme, repetition: Repetition) -> str:
    repeating = sum(len(trade.activities) for trade in repetition.trades)
    one_off = _activities(sum(bool(a.row.id) for a in programme.activities) - repeating, "one-off ")
    if not repetition.trades:
        return f"No repetition: {one_off}. If there are units, say where with --units-from."
    trades, units = counted(len(repetition.trades), "trade"), counted(len(repetition.units), "unit")
    return (
        f"{trades} over {units}, and {one_off}.\n"
        f"The units come from {repetition.units_from}: {_some(repetition.units, '; ')}."
    )


def _progress(project: Project) -> str:
    if (status := project.status_day) is None:
        return ""
    actuals = [actual for task in project.tasks for actual in task.actual.values()]
    started, done = len(actuals), sum(not actual.remaining for actual in actuals)
    return (
        f"Work goes on from the status date, {start_text(project, status)}, with "
        f"{_activities(done)} finished and {started - done:,} under way."
    )


def _worth(conversion: Conversion, times: ImportedTimes) -> str:
    if times.idle_days < TOLERANCE:
        return "No crew waits."
    wait = f"Crews wait {length_text(times.idle_days)}"
    (starts, saved), is_most = _saving(conversion, times)
    if saved > TOLERANCE:
        return (
            f"{wait}; holding back {counted(starts, 'start')} removes {days(saved)} of them with "
            f"the same finish.{'' if is_most else ' rps optimize may remove more.'}"
        )
    if is_most:
        return f"{wait}; holding back starts saves nothing with the same finish."
    return f"{wait}; rps optimize finds how many can be removed with the same finish."


def _saving(conversion: Conversion, times: ImportedTimes) -> tuple[Saving, bool]:
    """With whether it is that of the optimum."""
    if len(conversion.cells) <= _MOST_OPTIMISED:
        from rps.api.planning import optimize  # slow to import

        with warnings.catch_warnings(action="ignore", category=RpsWarning):
            result = optimize(conversion.project, time_limit=_SECONDS)
        best = result.schedule
        if result.status == "optimal" and best.duration <= times.duration + TOLERANCE:
            held = sum(route.delay > TOLERANCE for routes in best.routes for route in routes)
            return Saving(held, times.idle_days - best.idle_days), True
    return sure_saving(conversion.routes, times.duration), False


def _dates(programme: TimedProgramme, times: ImportedTimes, moved: Sequence[Difference]) -> str:
    rows = [activity.row for activity in programme.activities if activity.row.id]
    links = counted(len(programme.source.relations), "link")
    read = f"{_activities(len(rows))} and {links} take {days(times.duration)} working days."
    if moved:
        worst = sorted(moved, key=lambda difference: -abs(difference.days))
        named = [f"{d.row.label} ({'+' * (d.days > 0)}{days(d.days)})" for d in worst]
        return (
            f"{read} The dates of {len(moved):,} differ from the source's, "
            f"by up to {length_text(abs(worst[0].days))}: {_some(named, '; ')}."
        )
    dated = sum(bool(row.start and row.finish) for row in rows)
    if dated == len(rows):
        return f"{read} No date differs from the source's."
    if dated:
        return f"{read} The source dates {dated:,} of them, and none of those differs."
    return f"{read} The source has no dates, so each starts as early as its links allow."


def import_notices(
    programme: TimedProgramme, repetition: Repetition, moved: Sequence[Difference]
) -> Iterator[str]:
    yield from programme.source.notices
    if programme.constrained:
        yield f"Start constraints, kept as not_before: {programme.constrained:,}."
    if programme.unexplained:
        yield f"Dates that no logic explains, kept as not_before: {programme.unexplained:,}."
    shifts = {row.id: abs(shift) for row, shift in moved}
    for loss, ids in programme.source.losses.items():
        if ids:
            own = [shifts[name] for name in set(ids) if name in shifts]
            effect = (
                f" The dates of {len(own):,} differ, by up to {length_text(max(own))}."
                if own
                else ""
            )
            yield f"{loss.value}: {len(ids):,} (id {_some(ids, ', ')}).{effect}"
    if loose := _open_ends(programme, repetition):
        yield (
            f"Trades that no other work waits for: {len(loose):,} "
            f"({_some(loose, '; ')}). Only the finish limits how far they are held back, so "
            "add any links that are missing before you trust the saving."
        )
    for name in repetition.matched_in_order:
        yield (
            f"{name!r} numbers its units in a way of its own, so they were matched in turn, up to "
            "the last unit. That decides where it is drawn, and changes no date."
        )


def _open_ends(programme: TimedProgramme, repetition: Repetition) -> list[str]:
    """The trades that lead to no other work, but for the one that ends last."""
    trades = repetition.trades
    trade_of = {a: at for at, trade in enumerate(trades) for a in trade.activities.values()}
    leading = {
        trade_of[arc.before]
        for activity in programme.activities
        for arc in activity.after
        if arc.before in trade_of and trade_of[arc.before] != trade_of.get(activity)
    }
    if trade_of:
        leading.add(trade_of[max(trade_of, key=lambda activity: activity.finish)])
    return [trade.name for at, trade in enumerate(trades) if at not in leading]


def _activities(count: int, kind: str = "") -> str:
    return f"{count:,} {kind}{'activity' if count == 1 else 'activities'}"


def _some(names: Sequence[str], separator: str) -> str:
    if len(names) <= _EXAMPLES + 1:
        return separator.join(names)
    return separator.join([*names[:_EXAMPLES], "...", names[-1]])
