"""The command-line flags for importing plans and exporting drawings."""

import argparse
import math
import re
from typing import Any

from designer.formats.dxf.options import (
    INSTALLATION_PARTS,
    PAPERS,
    PARTS,
    ROLES,
    USUAL_PARTS,
    VERSIONS,
    Correction,
    CorrectionAction,
    ExportOptions,
    ImportOptions,
    Role,
)
from solvers.errors import InputError
from solvers.model import METRES

_CORRECTIONS: dict[CorrectionAction, str] = {
    "add-room": "add to the floor the room at",
    "remove-room": "take off the floor the room at",
    "open-door": "open a door in the wall at",
    "outline": "take as the floor's edge the line at",
}


class _AppendCorrection(argparse.Action):
    """Keeps the corrections of all kinds in the order given."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: Any,
        option_string: str | None = None,
    ) -> None:
        namespace.corrections += (Correction(self.const, tuple(values)),)


def add_import_flags(parser: argparse.ArgumentParser) -> None:
    flags = parser.add_argument_group("plans (DXF, DWG, PDF, PNG, JPEG)")
    flags.add_argument("--units", choices=list(METRES), help="the drawing's true units")
    flags.add_argument(
        "--known-length",
        nargs=2,
        metavar=("DRAWN", "REAL"),
        help="scale so that DRAWN drawing units or pixels are REAL long, as in 696 58ft",
    )
    flags.add_argument(
        "--crop",
        nargs=4,
        type=_number,
        metavar=("LEFT", "BOTTOM", "RIGHT", "TOP"),
        help="read only this box, in the drawing's coordinates",
    )
    flags.add_argument(
        "--levels", action="store_true", help="read each floor plan of the sheet as a level"
    )
    flags.add_argument(
        "--straighten", action="store_true", help="turn a skewed building square to the axes"
    )
    flags.add_argument(
        "--skew", type=_number, metavar="DEGREES", help="straighten a building drawn at this angle"
    )
    flags.add_argument(
        "--role",
        action="append",
        default=[],
        type=_layer_and_role,
        metavar="LAYER=ROLE",
        help=f"what a layer shows: {', '.join(ROLES)}; LAYER may hold * and ?; may be repeated",
    )
    flags.add_argument(
        "--as", dest="content", choices=["plan", "machine"], help="what the drawing shows"
    )
    for action, text in _CORRECTIONS.items():
        flags.add_argument(
            f"--{action}",
            dest="corrections",
            action=_AppendCorrection,
            const=action,
            default=(),
            nargs=2,
            type=_number,
            metavar=("X", "Y"),
            help=f"{text} this point of the drawing; may be repeated",
        )
    flags.add_argument("--page", type=int, default=1, metavar="N", help="the page of a PDF")
    flags.add_argument(
        "--paper-scale", type=_paper_scale, metavar="1:N", help="the scale of a PDF page"
    )


def import_options(args: argparse.Namespace) -> ImportOptions:
    crop = None
    if args.crop:
        (left, right), (bottom, top) = sorted(args.crop[::2]), sorted(args.crop[1::2])
        crop = left, bottom, right, top
    return ImportOptions(
        units=args.units,
        scale=_scale(*args.known_length) if args.known_length else None,
        crop=crop,
        straighten=args.straighten or args.skew is not None,
        skew=args.skew,
        roles=dict(args.role),
        content=args.content,
        corrections=args.corrections,
        page=args.page,
        paper_scale=args.paper_scale,
        levels=args.levels,
    )


def add_export_flags(parser: argparse.ArgumentParser) -> None:
    usual = ExportOptions()
    flags = parser.add_argument_group("DXF drawings")
    flags.add_argument(
        "--layers",
        type=_parts,
        metavar="NAME,...",
        help=f"what to draw, of {', '.join(PARTS)} (default: all but background)",
    )
    flags.add_argument(
        "--units", choices=list(METRES), help="the drawing's units (default: the project's)"
    )
    flags.add_argument(
        "--dxf-version",
        type=str.upper,
        choices=VERSIONS,
        default=usual.version,
        help="default: %(default)s",
    )
    flags.add_argument(
        "--original-coordinates",
        action="store_true",
        help="use the units, position and angle of the plan that was imported",
    )
    flags.add_argument(
        "--installation",
        action="store_true",
        help="number and dimension every facility, without flows; also as a .pdf sheet to scale",
    )
    flags.add_argument(
        "--paper",
        choices=["auto", *PAPERS, "none"],
        default=usual.paper,
        help="the size of the sheet (default: %(default)s)",
    )


def export_options(args: argparse.Namespace) -> ExportOptions:
    parts = args.layers or (INSTALLATION_PARTS if args.installation else USUAL_PARTS)
    return ExportOptions(
        parts,
        args.units,
        args.dxf_version,
        args.original_coordinates,
        args.paper,
        args.installation,
    )


def _number(text: str) -> float:
    try:
        if math.isfinite(number := float(text)):
            return number
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"“{text}” is not a number")


def _paper_scale(text: str) -> float:
    if (number := _number(text.removeprefix("1:"))) <= 0:
        raise argparse.ArgumentTypeError(f"“{text}” is not a scale such as 1:100")
    return number


def _layer_and_role(text: str) -> tuple[str, Role]:
    layer, _, wanted = text.rpartition("=")
    for role in ROLES:
        if layer and role == wanted.strip().lower():
            return layer, role
    raise argparse.ArgumentTypeError(f"“{text}” is not LAYER=ROLE with one of {', '.join(ROLES)}")


def _parts(text: str) -> frozenset[str]:
    parts = frozenset(part.strip().lower() for part in text.split(","))
    if unknown := sorted(parts - set(PARTS)):
        raise argparse.ArgumentTypeError(f"“{unknown[0]}” is none of {', '.join(PARTS)}")
    return parts


def _scale(drawn: str, real: str) -> float:
    number = r"(\d+\.?\d*|\.\d+)"
    found = re.fullmatch(rf"{number} {number} ?({'|'.join(METRES)})?", f"{drawn} {real}")
    if not found or not float(found[1]) or not float(found[2]):
        raise InputError(
            f"--known-length {drawn} {real}: give two lengths above zero, as in 696 58ft. "
            "The second is in metres unless it names a unit."
        )
    unit = next((metres for name, metres in METRES.items() if name == found[3]), 1.0)
    return float(found[2]) * unit / float(found[1])
