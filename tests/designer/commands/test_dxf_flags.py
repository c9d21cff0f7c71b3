import argparse

import pytest

from designer.commands import dxf_flags
from designer.formats.dxf.options import ExportOptions, ImportOptions
from solvers.errors import InputError


def parsed(add_flags, line):
    parser = argparse.ArgumentParser(exit_on_error=False)
    add_flags(parser)
    return parser.parse_args(line.split())


def for_import(line):
    return dxf_flags.import_options(parsed(dxf_flags.add_import_flags, line))


def for_export(line):
    return dxf_flags.export_options(parsed(dxf_flags.add_export_flags, line))


def test_no_flags_leave_everything_open():
    assert (for_import(""), for_export("")) == (ImportOptions(), ExportOptions())


def test_import_flags():
    line = "--units in --crop 53 -2 -2 23 --skew -4 --role a=b=Wall --role *=ignore"
    roles = {"a=b": "wall", "*": "ignore"}
    assert for_import(line) == ImportOptions("in", None, (-2, -2, 53, 23), True, -4, roles)
    assert for_import("--known-length 696 58ft").scale == pytest.approx(0.0254)
    assert for_import("--known-length 200 10").scale == 0.05


def test_export_flags():
    line = "--layers Walls,flows --units mm --dxf-version r2000 --original-coordinates --paper A1"
    assert for_export(line) == ExportOptions(
        frozenset({"walls", "flows"}), "mm", "R2000", True, "A1"
    )


@pytest.mark.parametrize(
    "line",
    ["--role Walls", "--role a=roof", "--skew nan", "--known-length 0 5", "--known-length 5 3yd"],
)
def test_bad_values_are_named(line):
    with pytest.raises((InputError, argparse.ArgumentError), match=line.split()[-1]):
        for_import(line)
