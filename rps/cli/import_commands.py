"""The command on another tool's programme."""

import sys
from argparse import Namespace

from rps.api.importing import import_programme, without_collection
from rps.io.projects.formats import write_project
from rps.model.errors import RpsError


@without_collection()
def import_(args: Namespace) -> int:
    if args.out and args.out.exists() and args.file.exists() and args.out.samefile(args.file):
        raise RpsError(f"{args.file}: --out would overwrite it; choose another name")
    imported = import_programme(args.file, units_from=args.units_from, encoding=args.encoding)
    print(imported.summary, flush=True)
    for notice in imported.notices:
        print(f"note: {notice}", file=sys.stderr)
    if args.out:
        write_project(imported.project, args.out)
        print(f"Wrote {args.out}. Give it to: rps optimize")
    else:
        print("Nothing was written. To keep the project, add: --out job.xlsx")
    return 0
