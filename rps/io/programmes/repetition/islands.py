"""Names that recur by chance, apart from the programme's real units."""

from collections import Counter
from collections.abc import Hashable, Sequence

from rps.io.programmes.repetition.clues import Marks
from rps.io.programmes.repetition.trades import Trade

_SMALL = 0.6


def without_islands(trades: Sequence[Trade], marks: Marks, *, from_names: bool) -> list[Trade]:
    """The trades that repeat, less those of doubtful units that share no trade with the main ones.

    Units are doubtful if they hold mostly one-off work, or a single trade, or much less of the
    programme while only names speak for them, as with "Order steel" and "Order glass".
    """
    trades = [trade for trade in trades if len(trade.members) > 1]
    island: dict[Hashable, set[Hashable]] = {}
    for trade in trades:
        groups = {
            id(g): g for g in (island.get(u) or island.setdefault(u, {u}) for u in trade.members)
        }
        largest, *others = sorted(groups.values(), key=len, reverse=True)
        for group in others:
            largest |= group
            island.update(dict.fromkeys(group, largest))
    homes = [id(island[next(iter(trade.members))]) for trade in trades]
    activities = Counter([id(island[mark.unit]) for mark in marks if mark and mark.unit in island])
    repeating: Counter[int] = Counter()
    for trade, home in zip(trades, homes, strict=True):
        repeating[home] += len(trade.members)
    main, counts = max(repeating.values(), default=0), Counter(homes)
    kept = {
        home
        for home, size in repeating.items()
        if size == main
        or (
            2 * size >= activities[home]
            and not (from_names and (counts[home] == 1 or size < _SMALL * main))
        )
    }
    return [trade for trade, home in zip(trades, homes, strict=True) if home in kept]
