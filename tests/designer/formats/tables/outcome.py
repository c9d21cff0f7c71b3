"""An import's result in plain values, by the facilities' names."""

import re
from collections import Counter
from pathlib import Path

import pytest

from designer.formats.tables.applying import apply
from designer.formats.tables.files.text_files import sheet_from_text
from designer.formats.tables.recognition.recognising import recognise
from designer.formats.tables.table import TableOptions
from solvers.errors import InputError
from solvers.model import Project


def written(name):
    """The tables in one file of `written/`, by their titles. All of them say the same thing."""
    text = (Path(__file__).parent / "written" / f"{name}.txt").read_text(encoding="utf-8")
    _, *parts = re.split(r"(?m)^=== (.*)\n", text)
    return dict(zip(parts[::2], parts[1::2], strict=True))


def imported(*texts, into=None, **options):
    """The project and its notes, from tables given as text."""
    project = into or Project()
    sheets = [sheet_from_text(text, f"table{number}.csv") for number, text in enumerate(texts, 1)]
    readings = recognise(sheets, project)
    project, notes = apply(readings, project, TableOptions(**options))
    return project, "\n".join(notes)


def refusal(*texts, **options):
    with pytest.raises(InputError) as caught:
        imported(*texts, **options)
    return str(caught.value)


def sizes(project):
    return {
        f.label: tuple(round(side, 6) for side in f.size) if f.size else round(f.area, 6)
        for f in project.facilities
    }


def flows(project):
    amounts = Counter()
    for flow in project.flows:
        amounts[project.facility[flow.source].label, project.facility[flow.target].label] += (
            flow.amount
        )
    return {pair: round(amount, 6) for pair, amount in amounts.items()}


def ratings(project):
    return {
        frozenset(project.facility[name].label for name in rating.between): rating.grade
        for rating in project.ratings
    }
