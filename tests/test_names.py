"""A class name means one thing in the whole tree."""

import re
from collections import Counter
from pathlib import Path

CHECKOUT = Path(__file__).parents[1]


def test_no_class_name_is_defined_twice():
    names = Counter(
        name
        for package in ("designer", "solvers")
        for path in (CHECKOUT / package).rglob("*.py")
        for name in re.findall(r"^class (\w+)", path.read_text("utf-8"), re.MULTILINE)
    )
    assert names["Project"] == 1
    assert [name for name, count in names.items() if count > 1] == []
