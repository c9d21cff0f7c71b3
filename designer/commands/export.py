"""`floorwright export`"""

import argparse
from pathlib import Path

from designer.commands import DONE, complain
from designer.commands.arguments import add_output, read_project
from designer.commands.dxf_flags import add_export_flags, export_options
from designer.formats.export import SUFFIXES, check_target, export
from designer.formats.reading import blaming
from solvers.evaluation import evaluate
from solvers.evaluation.limits import check_routable


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the project")
    add_output(parser, f"the file to write: {', '.join(SUFFIXES)}")
    add_export_flags(parser)


def run(args: argparse.Namespace) -> int:
    project = read_project(args.file)
    check_target(args.output)
    with blaming(args.file):
        check_routable(project)
    violations = evaluate(project, routes=False).violations
    export(project, args.output, export_options(args))
    print(f"Wrote {args.output}")
    if violations:
        more = f", and {len(violations) - 1} more" if violations[1:] else ""
        complain(f"warning: the layout is not valid: {violations[0].message.rstrip('.')}{more}")
    return DONE
