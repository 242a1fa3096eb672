"""Which search is the cheapest where, in words."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from rps.model.tolerance import reaches
from rps.report.common.numbers import counted
from rps.report.sweep.groups import UNITS, Group, Groups
from rps.report.sweep.wording import listed

_MAX_OUTCOMES = 4
_MAX_PLACES = 3
_MAX_NAMES = 6

Factors = dict[str, str]


def cheapest(cell: Group) -> tuple[str, ...]:
    """The searches whose best run is the cell's cheapest, if there are two to compare."""
    costs = _search_costs(cell)
    if len(costs) < 2:
        return ()
    return tuple(name for name, cost in costs.items() if reaches(cost, min(costs.values())))


def who_wins(groups: Groups, cells: Sequence[Group]) -> str:
    """The exact method is the yardstick, so it is set against the winners and not among them."""
    sentences = [*_outcomes(groups, cells), *_against_exact(cells)]
    return " ".join(sentences) or "There is no second search and no optimum to compare with."


def _search_costs(cell: Group) -> dict[str, float]:
    searches = {
        name: series.best for name, series in cell.members.items() if not series.method.proves
    }
    return {name: best.cost for name, best in searches.items() if best}


def _outcomes(groups: Groups, cells: Sequence[Group]) -> Iterator[str]:
    places = [groups.factors(next(iter(cell.members.values()))) for cell in cells]
    won = defaultdict(list)
    for cell, place in zip(cells, places, strict=True):
        if winners := cheapest(cell):
            won[winners].append(place)
    outcomes = sorted(won.items(), key=lambda outcome: (len(outcome[0]) > 1, -len(outcome[1])))
    for winners, own in outcomes[:_MAX_OUTCOMES]:
        verb = "is the cheapest search" if len(winners) == 1 else "tie for cheapest"
        where = "" if len(own) == len(cells) else f" ({_where(own, places)})"
        yield f"{listed(winners, _MAX_NAMES)} {verb}{_in(len(own), len(cells))}{where}."
    if others := sum(len(own) for _, own in outcomes[_MAX_OUTCOMES:]):
        yield f"Other searches or ties lead in {counted(others, 'cell')}."
    sizes = [len(_search_costs(cell)) for cell in cells]
    everyone = {name for cell in cells for name, s in cell.members.items() if not s.method.proves}
    if len(everyone) > 1 and (short := sum(size < len(everyone) for size in sizes)):
        yield f"Not every search has a result{_in(short, len(cells))}."


def _against_exact(cells: Sequence[Group]) -> Iterator[str]:
    proved, reached, unproved, beaten = 0, Counter[str](), 0, 0
    for cell in cells:
        members, costs = cell.members.values(), _search_costs(cell)
        proofs = [series.exact for series in members if series.exact]
        if not proofs:
            continue
        least = min(proof.cost for proof in proofs)
        if any(series.proved for series in members):
            proved += 1
            reached.update({name: int(reaches(cost, least)) for name, cost in costs.items()})
        else:
            unproved += 1
            beaten += any(not reaches(least, cost) for cost in costs.values())
    if proved:
        hits = [(name, count) for name, count in reached.most_common() if count]
        names = [name + f" in {count:,}" * (len(cells) > 1) for name, count in hits]
        by = f", and reached by {listed(names or ['no search'], _MAX_NAMES)}" if reached else ""
        yield f"The optimum is proved{_in(proved, len(cells))}{by}."
    if unproved:
        lead = f", and a search beats the exact method's plan{_in(beaten, len(cells))}"
        yield f"The optimum is not proved{_in(unproved, len(cells))}{lead if beaten else ''}."


def _in(count: int, cells: int) -> str:
    if count < cells:
        return f" in {count:,} of {cells:,} cells"
    return "" if cells == 1 else " in both cells" if cells == 2 else f" in all {cells:,} cells"


def _where(own: list[Factors], every: list[Factors]) -> str:
    """Values all of whose cells are among `own`, then the other cells with their sizes together."""
    totals = Counter(value for place in every for value in place.items())
    varied = [name for name, value in every[0].items() if totals[name, value] < len(every)]
    whole = Counter(value for place in own for value in place.items())
    phrases: list[tuple[str, int]] = []
    left = own
    for (name, value), count in whole.most_common():
        covered = sum(place[name] == value for place in left)
        if name != UNITS and count == totals[name, value] and 2 * covered > count:
            phrases.append((Groups.phrase(name, value), covered))
            left = [place for place in left if place[name] != value]
    sizes = defaultdict(list)
    for place in left:
        rest = (Groups.phrase(name, place[name]) for name in varied if name != UNITS)
        sizes[", ".join(filter(None, rest))].append(place[UNITS])
    for title, units in sizes.items():
        noun = "unit" if units == ["1"] else "units"
        at = f"{listed(units, _MAX_NAMES)} {noun}" if UNITS in varied else ""
        phrases.append((" at ".join(filter(None, [title, at])), len(units)))
    texts = [text for text, _ in phrases[:_MAX_PLACES]]
    if more := sum(count for _, count in phrases[_MAX_PLACES:]):
        texts.append(f"{more:,} more")
    return "; ".join(texts)
