"""The manual's links lead somewhere, and its example of a method works."""

import re
import sys
from pathlib import Path
from types import ModuleType

import pytest

from solvers.search.method import Method, Parameter
from solvers.search.options import Options
from solvers.search.registry import METHODS
from solvers.search.running import solve
from tests.solvers.evaluation.plans import machine, plan

CHECKOUT = Path(__file__).parents[1]
PAGES = [CHECKOUT / "README.md", *sorted((CHECKOUT / "docs").glob("*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", page.read_text("utf-8")):
        file, _, anchor = link.partition("#")
        target = page.parent / (file or page.name)
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_the_example_of_a_method_finds_a_layout(monkeypatch):
    page = (CHECKOUT / "docs" / "architecture.md").read_text("utf-8")
    module = ModuleType("scatter")
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], vars(module))
    monkeypatch.setitem(sys.modules, "scatter", module)
    reach = Parameter("reach", "", 10)
    method = Method(
        name="x",
        title="",
        description="",
        entry="scatter:search",
        parameters=(reach,),
        features=("rigid", "rectilinear"),
    )
    monkeypatch.setitem(METHODS, "x", method)
    project = plan(machine("saw"), machine("mill"))
    best = solve(project, Options(method="x", iterations=30, threads=1)).best
    assert best.verdict.valid and best.layout.placements.keys() == {"saw", "mill"}
