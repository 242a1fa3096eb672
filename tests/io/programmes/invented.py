"""Invented programmes, and what an import of them should give."""

import random

import rps
from experiments.benchmarks.programme_files import Line, Wait, early

TRADES = ["Columns", "Slab pour", "1st fix", "2nd fix", "Floor screed", "Coat 1", "Coat 2"]
LEVELS = [f"Level {n}" for n in range(1, 7)]


def grid(trades=TRADES, units=LEVELS, name="{unit} {trade}", summaries=None):
    """Each trade follows the one before, and itself in the unit before."""
    lines, rows = [Line("Site set-up", 5)], {}
    cells = [(t, u) for u in range(len(units)) for t in range(len(trades))]
    last = None
    for t, u in sorted(cells) if summaries == "trade" else cells:
        heading = {"unit": units[u], "trade": trades[t]}.get(summaries)
        if heading != last:
            lines.append(Line(last := heading))
        after = [Wait(rows[cell]) for cell in ((t - 1, u), (t, u - 1)) if cell in rows]
        text = name.format(trade=trades[t], unit=units[u], serial=10 * len(lines))
        lines.append(Line(text, 2 + 3 * t % 5, after or [Wait(1)], 2 if heading else 1))
        rows[t, u] = len(lines)
    return early([*lines, Line("Handover", 0, [Wait(len(lines))])])


def irregular(seed, leads=True):
    """A summary a floor, with gaps, one-off work, milestones, rules and stray links."""
    rng = random.Random(seed)

    def link():
        return rng.choice(["FS", "FS", "SS", "FF", "SF"][: 5 if leads else 3]), rng.choice(
            [0, 0, 1, 3, -2][: 5 if leads else 4]
        )

    trades = range(rng.randint(2, 6))
    rules = [(t, t - 1, 0, *link()) for t in trades[1:]]
    rules += [(t, t, rng.randint(1, 3), "FS", rng.choice([0, 0, 1])) for t in trades]
    rules += [(rng.choice(trades), rng.choice(trades), rng.randint(1, 2), *link()) for _ in trades]
    lines, rows, gaps = [], {}, rng.choice([0, 0.1, 0.3])
    for floor in range(rng.randint(3, 8)):
        lines.append(Line(f"Level {floor + 1}"))
        for t in trades:
            if rng.random() < gaps and floor > 1 and t != floor % len(trades):
                continue
            after = {
                rows[other, floor - behind]: (kind, lag)
                for own, other, behind, kind, lag in rules
                if own == t and (other, floor - behind) in rows
            }
            if rows and rng.random() < 0.15:
                after[rng.choice(list(rows.values()))] = link()
            days = 0 if t == 4 else 1 + t + rng.randint(0, 2)
            lines.append(Line(TRADES[t], days, [Wait(r, *how) for r, how in after.items()], 2))
            rows[t, floor] = len(lines)
        if rng.random() < 0.3:
            after = [Wait(rng.choice(list(rows.values())), *link())]
            lines.append(Line("".join(rng.sample("abcdefghijk", 6)), rng.randint(0, 4), after, 2))
            rows["one-off", floor] = len(lines)
    return early(lines)


def cells_by_id(project):
    """Each source activity's task and unit, from 0."""
    names = [project.unit_name(unit + 1) for unit in range(project.units)]
    rows = (row for row in project.outline if row.task)
    return {row.id: (project.index[row.task], names.index(row.unit)) for row in rows}


def times_by_id(project):
    schedule = rps.schedule(project).schedule
    return {
        name: (schedule.start[cell], schedule.finish[cell])
        for name, cell in cells_by_id(project).items()
    }


def dates_by_id(project):
    return {
        name: tuple(map(str, project.calendar.dates(*times)))
        for name, times in times_by_id(project).items()
    }


def trades_of(project):
    """The names of the tasks that hold several activities, with how many."""
    tasks = [project.tasks[i].name for i, _ in cells_by_id(project).values()]
    return {name: tasks.count(name) for name in tasks if tasks.count(name) > 1}
