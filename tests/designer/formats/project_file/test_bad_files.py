import json
import math
import random
from functools import reduce
from operator import getitem

import pytest

from designer.formats.project_file import dumps, limits, load, loads
from solvers.errors import InputError
from tests.designer.formats.project_file.stored import VERSION_1

TEXT = VERSION_1.read_text(encoding="utf-8")
GONE = object()


def changed(path, value):
    document = json.loads(TEXT)
    *steps, last = (int(step) if step.isdecimal() else step for step in path.split("."))
    holder = reduce(getitem, steps, document)
    if value is GONE:
        del holder[last]
    else:
        holder[last] = value
    return json.dumps(document).encode()


def refusal(data):
    with pytest.raises(InputError) as caught:
        loads(data)
    assert "\n" not in str(caught.value)
    return str(caught.value)


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("format", "other", "not a Floorwright project"),
        ("version", 3, "open it with a newer Floorwright"),
        ("version", "1", 'version: must be 1 or 2, not "1"'),
        ("units", "yd", 'units: must be one of "m", "cm", "mm", "ft", "in", not "yd"'),
        ("metric", GONE, 'the key "metric" is missing'),
        ("facilities", {}, "facilities: must be a list"),
        ("facilities.2.id", "saw", 'facilities[2]: the id "saw" is repeated'),
        ("facilities.2.id", 7, "facilities[2].id: must be text in quotes, not 7"),
        ("facilities.2.size", [2, -4], '("oven").size: must be above 0, but is -4'),
        ("facilities.2.size", [2], '("oven").size: must be a list of 2 numbers, not [2]'),
        ("facilities.2.size", [2, "4"], '("oven").size[1]: must be a number, not "4"'),
        ("facilities.2.size", GONE, '("oven"): needs a "size" or an "area"'),
        ("facilities.2.area", 8, '("oven"): has both'),
        ("facilities.1.area", 0, '("paint").area: must be above 0'),
        ("facilities.1.area", 10**400, '("paint").area: the number 1000'),
        ("facilities.1.max_aspect", 0.5, "max_aspect: must be at least 1.2"),
        ("facilities.1.zone", "shed", 'zone: there is no zone with the id "shed"'),
        ("facilities.0.turns", [], "turns: needs at least one angle"),
        ("facilities.0.clearance", True, "clearance: must be a number, not true"),
        ("facilities.0.name", "\ud800", "half of a character"),
        ("flows.0.to", "pain", 'flows[0].to: there is no facility with the id "pain"'),
        ("flows.0.amount", -1, "flows[0].amount: must not be negative"),
        ("flows.0.amount", math.nan, "flows[0].amount: must be a finite number"),
        ("flows.0.amount", None, 'flows[0]: the key "amount" is null'),
        ("flows.0.to_port", "hatch", '"paint" has no port with the id "hatch"'),
        ("floor.outline", [[0, 0], [4, 4], [4, 0], [0, 4]], "touches itself at (2, 2)"),
        ("floor.outline", [[0, 0], [4, 4], [8, 8]], "floor.outline: encloses no area"),
        ("floor.outline.1", [math.inf, 0], "floor.outline[1]: must be a finite number"),
        ("zones.0.outline.0", [1], '("annex").outline[0]: must be [x, y]'),
        ("walls.0.points", [[1, 1], [1, 1]], "points: needs at least two different points"),
        ("walls.0.doors.0.at", 30, "doors[0].at: 30 is not on the wall, which is 24 long"),
        ("passages.0.width", 0, '("main").width: must be above 0'),
        ("separations.0.between", ["saw", "saw"], 'names "saw" twice'),
        ("routings.0.steps.1", "mill", '("Bracket").steps: there is no facility'),
        ("layouts.1.placements.mill", {"centre": [0, 0]}, 'no facility with the id "mill"'),
        ("layouts.1.placements.paint.size", GONE, '["paint"]: a flexible facility'),
        ("layouts.1.structures.drying", "x", 'no structure with the id "x"'),
        ("current", 2, "current: there is no layout 2"),
        ("tracings.0.lines.0.1", [math.nan, 0], "lines[0]: must be a finite number"),
        ("pictures.0.data", "!", "data: must be base64 text"),
        ("reference.cost", math.inf, "reference: holds Infinity"),
    ],
)
def test_a_bad_value_is_named_with_its_place(path, value, message):
    assert message in refusal(changed(path, value))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "the file is empty"),
        (TEXT[:200].encode(), "line 7, column"),
        (TEXT[:200].encode(), "cut short"),
        (TEXT.replace('"m",', '"m"').encode(), "line 6, column 3: not valid JSON"),
        (TEXT.encode("cp1252"), "line 21: the text is not UTF-8"),
        (TEXT.replace('"oven": {', '"saw": {').encode(), '["saw"]: this key appears twice'),
        (b"0\nSECTION\n", "not a Floorwright project"),
        (b"\x89PNG\r\n\x1a\n\xff\xff", "not a Floorwright project"),
        (b"[]", "not a Floorwright project"),
        (b"[" * 100_000, "nested more deeply than the limit"),
        (TEXT.replace("2026", "[" * 70 + "]" * 70).encode(), "surveyed: nested more deeply"),
        (b"[" + b"0," * limits.MAX_VALUES + b"0]", "more than the limit of 6,000,000 values"),
        (changed("facilities", [{}] * 20_001), "20,001 are more than the limit of 20,000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_gets_one_message(data, message):
    assert message in refusal(data)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32"])
def test_files_as_windows_saves_them(encoding):
    assert loads(TEXT.replace("\n", "\r\n").encode(encoding)) == load(VERSION_1)


def test_the_message_names_the_file(tmp_path):
    (tmp_path / "empty.floor").touch()
    for name, cause in (("empty.floor", "is empty"), ("none", "no such file"), ("", "a folder")):
        with pytest.raises(InputError, match=cause) as caught:
            load(tmp_path / name)
        assert str(tmp_path / name) in str(caught.value)


def paths_in(value, path=""):
    keys = (
        value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    )
    for key in keys:
        yield f"{path}{key}"
        yield from paths_in(value[key], f"{path}{key}.")


def test_damaged_files_are_refused_or_can_be_saved_and_opened_again():
    rng = random.Random(1)
    junk = [
        GONE,
        None,
        True,
        -1,
        0,
        1e-320,
        1e300,
        2**70,
        math.nan,
        "",
        "saw",
        [],
        [[]],
        {},
        [1, 2],
    ]
    files = [changed(path, v) for path in paths_in(json.loads(TEXT)) for v in rng.sample(junk, 3)]
    for _ in range(200):
        data, at = TEXT.encode(), rng.randrange(len(TEXT))
        files.append(data[:at] + rng.randbytes(rng.randrange(3)) + data[at + rng.randrange(9) :])
    opened = 0
    for data in files:
        try:
            project = loads(data)
        except InputError:
            continue
        assert loads(dumps(project)) == project
        opened += 1
    assert 0 < opened < len(files) / 2


@pytest.mark.parametrize("name", ["hall.DXF", "flows.csv"])
def test_a_plan_or_table_is_pointed_to_the_import(tmp_path, name):
    (tmp_path / name).write_bytes(b"0\nSECTION\n")
    with pytest.raises(InputError, match="floorwright import"):
        load(tmp_path / name)
