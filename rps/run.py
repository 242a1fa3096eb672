"""`python -m rps.run`: a sweep of experiments, configured with Hydra."""

import sys
from typing import NoReturn

from rps.cli.console import run_command


def _sweep() -> int:
    from rps.cli.sweep_commands import sweep

    return sweep(sys.argv[1:])


def main() -> NoReturn:
    run_command(_sweep)


if __name__ == "__main__":
    main()
