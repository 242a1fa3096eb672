"""`python -m rps.cli` is the `rps` command."""

from rps.cli import main

if __name__ == "__main__":
    main()
