"""A project in another order of units, said without `unit_order`: by listing its units anew."""

from dataclasses import replace


def relisted(project, order):
    """Unit `order[k]` becomes unit k + 1. Raises `RpsError` if that closes a cycle."""
    new = {unit: k for k, unit in enumerate(order, 1)} | {None: None, "reverse": "reverse"}

    def each(values):
        return tuple(values[unit - 1] for unit in order) if isinstance(values, tuple) else values

    def named(units):
        return tuple(map(named, units)) if isinstance(units, tuple) else new[units]

    def moved(task):
        return replace(
            task,
            quantity=each(task.quantity),
            units=named(task.units),
            crews=[replace(crew, days=each(crew.days)) for crew in task.crews],
            after=[
                replace(k, from_unit=new[k.from_unit], to_unit=new[k.to_unit]) for k in task.after
            ],
            **{
                key: {new[unit]: value for unit, value in getattr(task, key).items()}
                for key in ("breaks", "not_before", "due")
            },
        )

    names = each(project.unit_names) if project.unit_names else ()
    return replace(
        project, tasks=list(map(moved, project.tasks)), unit_order=None, unit_names=names
    )
