"""A search method that does as a test tells it, so that the test decides when it ends."""

import threading
import time
from dataclasses import dataclass, field, replace

from solvers.search.features import FEATURES
from solvers.search.method import Method, Parameter
from solvers.search.registry import METHODS
from tests.designer.window.plants import layout

# 10 trips of 4 m and 5 of 2 m.
TIGHT = layout(mill=(9, 5), paint=(9, 7))


@dataclass
class Script:
    # What it finds, or a function of the project that gives them.
    layouts: object = (TIGHT,)
    error: Exception | None = None
    may_end: threading.Event = field(default_factory=threading.Event)
    ended: threading.Event = field(default_factory=threading.Event)
    steps: int = 0
    options: object = None


script = Script()


def install(monkeypatch):
    """Puts the script in the place of `auto`."""
    method = Method(
        name="auto",
        title="Scripted",
        description="Does as it is told.",
        entry=f"{__name__}:search",
        parameters=(Parameter("heat", "How hot it starts", 2.5, 0, 10),),
        max_threads=1,
        features=FEATURES,
        improves=True,
    )
    monkeypatch.setitem(METHODS, "auto", method)
    monkeypatch.setitem(globals(), "script", Script())
    return script


def shuffled(start):
    """Each facility takes the centre of the next."""
    places = list(start.placements.items())
    pairs = zip(places, places[1:] + places[:1], strict=True)
    return start.placing({name: replace(at, centre=to.centre) for (name, at), (_, to) in pairs})


def search(worker):
    own = script
    own.options = worker.options
    layouts = own.layouts(worker.project) if callable(own.layouts) else own.layouts
    for found in layouts:
        worker.show(found, worker.offer(found).verdict.cost)
    while worker.advance() and not own.may_end.is_set():
        own.steps += 1
        if worker.frame_is_due:
            worker.show(layouts[0], 100)
        time.sleep(0.002)
    own.ended.set()
    if own.error:
        raise own.error
