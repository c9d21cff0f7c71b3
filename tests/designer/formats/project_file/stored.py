from pathlib import Path

# Written by the first release. Add new keys to it, and never change what is there.
VERSION_1 = Path(__file__).with_name("version-1.floor")
