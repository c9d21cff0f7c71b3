import pytest

from designer.formats.file_names import file_stem


@pytest.mark.parametrize(
    ("title", "stem"),
    [
        ("Halle Süd 2", "Halle Süd 2"),
        ('A/B: "new"?\n', "A-B- -new-"),
        (" .. ", "Untitled"),
        ("Works Ltd.", "Works Ltd"),
        ("Aux", "_Aux"),
        ("con.old", "_con.old"),
        ("Conveyors", "Conveyors"),
        ("工" * 100, "工" * 66),
    ],
)
def test_a_title_becomes_a_name_that_every_system_allows(title, stem):
    assert file_stem(title) == stem
