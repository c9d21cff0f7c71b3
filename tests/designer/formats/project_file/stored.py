from pathlib import Path

VERSION_1 = Path(__file__).parents[3] / "compatibility" / "version-1" / "every-key.floor"
# With every later key that leaves the version at 1.
NEW_BUILDING = Path(__file__).with_name("new-building.floor")
# Has the keys that came later. Add new ones to it.
VERSION_2 = Path(__file__).with_name("version-2.floor")
