import json
from pathlib import Path

FLOWS = "From,To,Trips,Transport\nSaw,Weldng,{},Forklift\n"
TABLES = f"Name,Area\nSaw,4\nWelding,9\n\nToday\n{FLOWS.format(5)}\nPlan\n{FLOWS.format(8)}"


def test_the_flags_answer_what_a_table_leaves_open(floorwright):
    def project(*flags):
        out = floorwright(
            "import", "shop.csv", "-o", "a.floor", "--alias", "Weldng=Welding", *flags
        ).out
        return json.loads(Path("a.floor").read_text(encoding="utf-8")), out

    Path("shop.csv").write_text(TABLES, encoding="utf-8")
    plain, out = project("--flows-from", "Plan")
    assert (plain["version"], plain["flows"]) == (
        1,
        [{"from": "Saw", "to": "Welding", "amount": 8}],
    )
    assert "--vehicles" in out
    driven, _ = project("--add-up", "--vehicles")
    assert (driven["version"], driven["flows"][0]["amount"]) == (2, 13)
    assert driven["vehicles"][0]["width"] == 2.4
