"""What the engine must reach on each benchmark, and how soon."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    name: str
    seconds: float
    # The greatest gap to the reference, in per cent.
    gap: float = 0.0
    # In place of the file's, where that is not of a valid or of the best known layout.
    reference: float | None = None
    peer: str | None = None


SMALL = ["o7", "o8", "o9", "fo7", "fo8", "fo9", "vc10ra", "vc10rs", "vc10ea", "vc10es"]
SMALL += ["ba12", "ba14", "mb12", "nug12", "nug15"]
LARGE = [f"ab20-ar{aspect}" for aspect in (3, 4, 5, 7, 10, 15, 50)] + ["sc30", "sc35", "du62"]
GRIDS = {"nug12": 0, "nug20": 0, "nug30": 0, "sko42": 0.02, "sko100a": 0.2, "tho150": 0.4}
CORRIDORS = {"P15": 0.05, "N30_05": 0.05, "A70_05": 0.1}
LARGE_MEAN_GAP = 0.5
MAX_MEGABYTES = 1500

ROWS = (
    *(Row(name, 10, 0.1) for name in SMALL),
    *(Row(name, 60, 1.0) for name in LARGE),
    *(Row(f"qap-{name}", 10, gap, peer="scipy") for name, gap in GRIDS.items()),
    Row("miri11", 5, reference=455, peer="cp-sat"),
    Row("luo8", 5, reference=12553),
    *(Row(f"drlp-{n}{form}", 10, gap) for n, gap in CORRIDORS.items() for form in ("", "-aisle")),
    Row("job-shop-24", 10, -1.75),
    Row("two-halls-40", 10, -0.5),
    Row("rigid-35", 30, peer="cp-sat"),
    Row("works-120", 30, -1.5),
    Row("campus-500", 60, -3.0),
    Row("shop-24", 30, -1),
    Row("plant-120", 60, -2),
    Row("shop-24-open", 30, -4),
    Row("plant-120-open", 60, -4),
    Row("roam-30", 30, -10),
    Row("fab-30", 30, -4),
    Row("storeys-36", 30, -2),
)
