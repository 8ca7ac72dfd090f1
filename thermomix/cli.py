"""The `thermomix` command: parses, calls, prints."""

import argparse
import sys
from pathlib import Path

from thermomix import lab
from thermomix.working_copy import lay_out


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="thermomix", description="A workbook on liquid mixtures.")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    command = commands.add_parser(
        "lab",
        help="open JupyterLab on your working copy",
        usage="thermomix lab [DIR] [--no-browser] [other JupyterLab options]",
        description=f"Lay out or update a working copy in DIR (default: {lab.DEFAULT_FOLDER}) and open it.",
    )
    command.set_defaults(run=_lab)

    command = commands.add_parser("copy", help="lay out or update a working copy")
    command.add_argument("folder", metavar="DIR", type=Path)
    command.set_defaults(run=_copy)

    command = commands.add_parser("regenerate", help="for authors: refresh outputs and blank sets")
    command.add_argument("prefixes", metavar="NN", nargs="*", help="only these lessons, such as 01")
    command.set_defaults(run=_regenerate)
    return parser


def _lab(args: argparse.Namespace) -> int:
    folder, options = lab.split_arguments(args.others)
    print(*lay_out(folder), sep="\n")
    return lab.launch(folder, options)


def _copy(args: argparse.Namespace) -> int:
    print(*lay_out(args.folder.expanduser()), sep="\n")
    return 0


def _regenerate(args: argparse.Namespace) -> int:
    from thermomix.regenerate import regenerate

    for path in regenerate(Path(), args.prefixes):
        print(f"Wrote {path}", flush=True)
    return 0


def main(arguments: list[str] | None = None) -> int:
    parser = _parser()
    args, others = parser.parse_known_args(arguments)
    if others and args.command != "lab":
        parser.error(f"unrecognized arguments: {' '.join(others)}")
    args.others = others
    try:
        return int(args.run(args))
    except (ValueError, OSError) as error:
        print(f"thermomix: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
