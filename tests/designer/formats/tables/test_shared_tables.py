import json

import pytest

from designer.formats.tables.importing import import_tables
from solvers.errors import InputError
from tests.designer.formats.tables.outcome import flows, ratings, sizes


def test_every_outside_table_imports_as_expected_in_either_order(shared):
    folder = shared / "tables"
    cases = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    assert cases
    for file, expected in cases.items():
        paths = [folder / name for name in (*expected.get("with", ()), file)]
        for order in (paths, paths[::-1]):
            message = _message_after_checking(order, expected)
            for word in expected.get("message_names", ()):
                assert word.lower() in message.lower(), file


def test_every_table_that_was_once_misread(shared):
    folder = shared / "imports"
    cases = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    tables = {file: case for file, case in cases.items() if not file.endswith(".dxf")}
    assert tables
    for file, case in tables.items():
        if "refuse" in case:
            with pytest.raises(InputError, match=case["refuse"]):
                import_tables([folder / file])
            continue
        project, notes = import_tables([folder / file])
        found = {
            "facilities": len(project.facilities),
            "facility_area_m2": round(sum(f.least_area for f in project.facilities), 2),
            "flow_total": sum(flow.amount for flow in project.flows),
            "clearances_m": [facility.clearance for facility in project.facilities],
        }
        assert found | {key: case[key] for key in found if key in case} == found, file
        assert all(flows(project)[a, b] == amount for a, b, amount in case.get("flows", ())), file
        assert case.get("says", "") in "".join(notes), file


def _message_after_checking(paths, expected):
    if "facilities" not in expected:
        with pytest.raises(InputError) as refusal:
            import_tables(paths)
        return str(refusal.value)
    project, notes = import_tables(paths)
    assert sizes(project) == {
        name: tuple(shape["size"]) if "size" in shape else shape["area"]
        for name, shape in expected["facilities"].items()
    }, paths
    assert flows(project) == {(a, b): amount for a, b, amount in expected.get("flows", ())}, paths
    assert ratings(project) == {
        frozenset((a, b)): grade for a, b, grade in expected.get("ratings", ()) if grade != "U"
    }, paths
    return "\n".join(notes)
