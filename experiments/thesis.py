"""Every study of the thesis, and those that go beyond it, on one page."""

from experiments import (
    chapter_3,
    complexity,
    cpm_idle,
    networks,
    penalty,
    search_space,
    table_4_1,
    table_5_3,
    table_5_4,
    tuning,
    uncertainty,
)
from experiments.common.study import main

STUDIES = (
    chapter_3.run,
    table_4_1.run,
    table_5_3.run,
    table_5_4.run,
    complexity.run,
    cpm_idle.run,
    search_space.run,
    penalty.run,
    uncertainty.run,
    networks.run,
    tuning.run,
)

if __name__ == "__main__":
    main("thesis", *STUDIES, takes_files=True)
