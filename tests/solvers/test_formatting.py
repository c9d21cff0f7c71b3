from solvers.formatting import called, counted, listed


def test_plurals():
    assert [counted(n, "facility") for n in (1, 1200)] == ["1 facility", "1,200 facilities"]
    assert counted(2, "way") == "2 ways"


def test_a_long_list_is_cut_short():
    assert listed("abc", 2) == "“a”, “b” and 1 more"


def test_a_kind_is_not_said_twice():
    names = [called("wall", name) for name in ("north", "wall-1", "Wall 2", "walled garden")]
    assert names == ["wall north", "wall-1", "Wall 2", "wall walled garden"]
