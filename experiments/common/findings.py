"""What a study returns, and the files made of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from experiments.common.claims import RULES, Claim
from experiments.common.presentation import (
    Block,
    Listing,
    Marked,
    Section,
    Table,
    csv_file,
    render_page,
    write_file,
)


@dataclass(frozen=True)
class Findings:
    title: str
    claims: Sequence[Claim]
    blocks: Sequence[Block]
    data: Mapping[str, pd.DataFrame]
    """Written as CSV files of these names."""


def write_findings(studies: Sequence[Findings], folder: Path, command: str, quick: bool) -> Path:
    """Write the page, claims.csv and each study's data, and give the page's path."""
    opening: list[Block] = [
        "The studies of Tan Heng Wee, Repetitive Project Scheduling Using Genetic Algorithms "
        "(M.Eng. thesis, National University of Singapore, 2004), computed again. Printed values "
        "serve only for comparison, and every verdict is worked out from the results of this run.",
        RULES,
        Listing(command),
    ]
    if quick:
        opening.append("This is the quick form. Its searches are too few and short to judge by.")
    sections = [Section("About", opening)]
    sections += [Section(s.title, [_claims_table(s.claims), *s.blocks]) for s in studies]
    claims = pd.DataFrame(
        [(s.title, c.statement, c.verdict, c.evidence) for s in studies for c in s.claims],
        columns=["study", "statement", "verdict", "evidence"],
    )
    for name, frame in [("claims", claims), *(item for s in studies for item in s.data.items())]:
        write_file(folder / f"{name}.csv", csv_file(frame))
    write_file(page := folder / "report.html", render_page("The thesis, recomputed", sections))
    return page


def _claims_table(claims: Sequence[Claim]) -> Table:
    rows = [
        [c.statement, Marked(c.verdict) if c.holds is False else c.verdict, c.evidence]
        for c in claims
    ]
    return Table(["Statement", "Verdict", "Found here"], rows, text_columns=3)
