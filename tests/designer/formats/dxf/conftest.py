import pytest

from tests.designer.formats.dxf.sketch import Sketch


@pytest.fixture
def sketch(tmp_path):
    return Sketch(tmp_path / "plan.dxf")
