from pathlib import Path

VERSION_1 = Path(__file__).parents[3] / "compatibility" / "version-1" / "every-key.floor"
