import _thread
import json
import os
import subprocess
import sys
from dataclasses import replace
from importlib.resources import files
from pathlib import Path

import pytest

import designer
from designer import desktop, evaluate, load, save
from designer.cli import DEBUG_VARIABLE
from solvers.model import Facility, Flow, Layout, Placement, Project
from solvers.search.running import Search
from tests.designer.commands.plants import CHAIN, HALL, TODAY

QUICK = ("--iterations", 2000, "--threads", 1)
OVERLAPPING = CHAIN.with_layout(CHAIN.layout.placing({"paint": Placement((19, 2))}))


def is_one_message(run, status, *words):
    assert (run.status, run.err.count("\n")) == (status, 1), run
    return all(word in run.err for word in words)


def test_evaluate_for_scripts_and_for_people(floorwright):
    save(CHAIN, "good.floor")
    save(OVERLAPPING, "bad.floor")
    good, bad = (floorwright("evaluate", name, "--json") for name in ("good.floor", "bad.floor"))
    assert (good.status, bad.status) == (0, 1)
    assert json.loads(good.out).items() >= {"cost": TODAY, "violations": [], "valid": True}.items()
    (violation,) = json.loads(bad.out)["violations"]
    assert "Mill" in violation and "Paint" in violation
    assert violation in floorwright("evaluate", "bad.floor").out
    assert f"Cost       {TODAY} " in floorwright("evaluate", "good.floor").out


def test_solve_adds_the_best_layout_and_repeats_itself(floorwright):
    save(CHAIN, "in.floor")
    for name in ("a.floor", "b.floor"):
        run = floorwright("solve", "in.floor", "-o", name, *QUICK, "--seed", 3)
        assert (run.status, run.err) == (0, "")
    solved = load("a.floor")
    assert (solved.layouts[0], solved.current, solved.extra) == (CHAIN.layout, 1, CHAIN.extra)
    assert evaluate(solved).valid and evaluate(solved).cost < TODAY / 4
    assert Path("a.floor").read_bytes() == Path("b.floor").read_bytes()


@pytest.mark.parametrize(
    ("project", "flags"),
    [(CHAIN, ("--max-moves", 1)), (CHAIN, ("--only", "Saw")), (OVERLAPPING, ("--repair",))],
)
def test_solve_can_be_held_to_few_moves(floorwright, project, flags):
    save(project, "a.floor")
    assert floorwright("solve", "a.floor", "-o", "a.floor", *QUICK, *flags).status == 0
    solved = load("a.floor")
    assert evaluate(solved).valid
    assert len(solved.layout.moved_since(project.layout)) == 1


def test_with_alternatives_the_best_is_still_current(floorwright):
    save(CHAIN, "a.floor")
    assert floorwright("solve", "a.floor", "-o", "a.floor", *QUICK, "--alternatives").status == 0
    solved = load("a.floor")
    costs = [evaluate(replace(solved, current=i)).cost for i in range(len(solved.layouts))]
    assert (solved.current, costs[1]) == (1, min(costs))


def test_ctrl_c_keeps_the_best_so_far(floorwright, monkeypatch):
    def interrupt_once_improved(search):
        snapshot = take_snapshot(search)
        if snapshot.best and snapshot.best.verdict.cost < TODAY:
            _thread.interrupt_main()
        return snapshot

    take_snapshot = Search.snapshot
    monkeypatch.setattr(Search, "snapshot", interrupt_once_improved)
    save(CHAIN, "a.floor")
    assert floorwright("solve", "a.floor", "-o", "a.floor", "--seconds", 600).status == 0
    assert evaluate(load("a.floor")).cost < TODAY


def test_an_impossible_problem_is_explained_and_writes_nothing(floorwright):
    save(Project(site=HALL, facilities=(Facility("Furnace", size=(30, 30)),)), "in.floor")
    run = floorwright("solve", "in.floor", "-o", "out.floor", "--seconds", 600)
    assert is_one_message(run, 1, "no valid layout", "Furnace")
    assert os.listdir() == ["in.floor"]  # noqa: PTH208


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("solve cut.floor -o out.floor", "cut.floor: line 1"),
        ("solve none.floor -o out.floor", "none.floor: there is no such file"),
        ("solve in.floor", "required: -o"),
        ("solve in.floor -o out.floor --seconds -1", "seconds must be"),
        ("solve in.floor -o out.floor --seconds soon", "--seconds"),
        ("solve in.floor -o out.floor --method magic", "no method 'magic'"),
        ("solve in.floor -o out.floor --method acs-bays", "cannot handle this project"),
        ("solve in.floor -o out.floor --set ants=3", "no parameter 'ants'"),
        ("solve in.floor -o out.floor --only Saw,Oven", "no facility 'Oven'"),
        ("solve in.floor -o out.dxf --seconds 600", "writes a project"),
        ("solve in.floor -o no/out.floor --seconds 600", "there is no folder"),
        ("evaluate cut.floor --json", "cut short"),
        ("export cut.floor -o out.dxf", "cut.floor"),
        ("export in.floor -o out.floor", "use one of .dxf"),
        ("import in.floor -o out.floor", "--into"),
        ("import plan.ifc -o out.floor", "cannot import this kind of file"),
        ("import none.csv -o out.floor", "none.csv: there is no such file"),
        ("import none.csv -o out.floor --into cut.floor", "cut.floor"),
        ("methods magic", "no method 'magic'"),
        ("slove in.floor", "did you mean solve?"),
        ("none.floor", "no such file"),
        ("--colour", "--help"),
    ],
)
def test_bad_input_gets_one_message_and_out_stays(floorwright, arguments, words):
    save(CHAIN, "in.floor")
    for name in ("cut.floor", "out.floor", "out.dxf"):
        Path(name).write_text('{"format": ')
    before = {path: path.read_bytes() for path in Path().iterdir()}
    run = floorwright(*arguments.split())
    assert is_one_message(run, 2, words)
    assert run.out == ""
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_an_unexpected_fault_is_a_message_too(floorwright, monkeypatch):
    monkeypatch.delenv(DEBUG_VARIABLE)
    monkeypatch.setattr("designer.commands.evaluate.read_project", lambda path: 1 / 0)
    assert is_one_message(floorwright("evaluate", "a.floor"), 2, "unexpected", "ZeroDivisionError")


def test_exporting_a_broken_layout_warns(floorwright):
    save(OVERLAPPING, "a.floor")
    assert is_one_message(floorwright("export", "a.floor", "-o", "A.SVG"), 0, "not valid")
    assert "<svg" in Path("A.SVG").read_text(encoding="utf-8")


def test_a_plan_and_tables_are_imported_in_any_order(floorwright):
    folder = files("samples")
    paths = [folder / "tables/routings.csv", folder / "plans/workshop.dxf"]
    run = floorwright("import", *paths, "-o", "shop.floor", folder / "tables/facilities.csv")
    assert (run.status, run.err) == (0, "")
    assert "aspect limit" in run.out
    floorwright("import", folder / "tables/closeness.csv", "--into", "shop.floor", "-o", "2.floor")
    project = load("2.floor")
    assert project.site.floor and project.routings and project.ratings


def locked(project):
    placements = {name: replace(p, locked=True) for name, p in project.layout.placements.items()}
    return project.with_layout(Layout("Today", placements))


ODD = {
    "nothing at all": Project(),
    "no facilities": Project(site=HALL),
    "one facility": Project(site=HALL, facilities=(Facility("a", area=4),)),
    "no flows on open ground": Project(facilities=CHAIN.facilities),
    "everything locked": locked(CHAIN),
    "a flow to itself": replace(CHAIN, flows=(Flow("saw", "saw", 3), Flow("saw", "mill", 0))),
}


@pytest.mark.parametrize("case", ODD)
def test_odd_but_legal_projects_work_with_every_command(floorwright, case):
    save(ODD[case], "in.floor")
    Path("in.floor").write_text(Path("in.floor").read_text(encoding="utf-8"), encoding="utf-16")
    Path("more.csv").write_text("Name,Area\nStore,4\n")
    assert floorwright("evaluate", "in.floor").status in (0, 1)
    assert floorwright("export", "in.floor", "-o", "unsolved.dxf").status == 0
    assert floorwright("solve", "in.floor", "-o", "out.floor", *QUICK).status == 0
    assert floorwright("evaluate", "out.floor").status == 0
    assert floorwright("import", "more.csv", "--into", "out.floor", "-o", "more.floor").status == 0
    for suffix in ("dxf", "svg", "csv", "xlsx", "png", "pdf"):
        run = floorwright("export", "out.floor", "-o", f"out.{suffix}")
        assert (run.status, run.err) == (0, "")


def test_with_no_display_the_editor_says_so_and_the_demo_runs_here(floorwright, monkeypatch):
    monkeypatch.setattr(desktop, "has_display", lambda: False)
    monkeypatch.setattr(desktop, "is_offscreen", lambda: False)
    monkeypatch.setattr("designer.commands.demo.SECONDS", 2.0)
    assert is_one_message(floorwright(), 2, "needs a display")
    done = floorwright("demo")
    assert done.status == 0 and "::::" in done.out and "|Shippi" in done.out
    written = {path.suffix for path in Path().iterdir()}
    assert written in ({".floor", ".dxf", ".png"}, {".floor", ".dxf", ".svg"})
    assert evaluate(load("floorwright-demo.floor")).valid


def test_a_missing_library_gets_the_line_that_installs_it(floorwright, monkeypatch):
    if sys.platform != "linux":
        pytest.skip("only Linux has system libraries that Qt does not bring")
    monkeypatch.setattr(desktop, "_loads", lambda plugin: False)
    monkeypatch.setattr(desktop, "_not_found", lambda _: ["libEGL.so.1", "libxcb-icccm.so.4"])
    monkeypatch.setattr(desktop.shutil, "which", lambda name: name == "apt-get")
    run = floorwright()
    assert run.status == 2
    assert run.err.endswith("apt-get install -y libegl1 libxcb-icccm4\n")


def test_light_commands_import_nothing_heavy_and_survive_an_ascii_terminal(tmp_path):
    save(replace(CHAIN, layouts=(replace(CHAIN.layout, name="Größe"),)), tmp_path / "a.floor")
    code = (
        "import sys; from designer.cli import main;"
        "main(['methods']); main(['evaluate', sys.argv[1]]);"
        "print({'PySide6', 'numba', 'ezdxf', 'highspy'} & set(sys.modules))"
    )
    said = subprocess.run(
        [sys.executable, "-c", code, tmp_path / "a.floor"],
        cwd=Path(designer.__file__).parents[1],
        env={**os.environ, "PYTHONIOENCODING": "ascii"},
        capture_output=True,
        check=True,
    )
    assert said.stderr == b""
    assert said.stdout.split()[-1] == b"set()"
