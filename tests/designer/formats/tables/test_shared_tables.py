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
