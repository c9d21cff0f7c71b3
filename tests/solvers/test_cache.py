import subprocess
import sys
from pathlib import Path

from solvers.cache import imported_sources

KERNEL = "solvers.engine.placement.anneal"


def test_a_kernel_s_digest_covers_every_module_that_importing_it_loads():
    code = f"import sys, {KERNEL}; print(*(m.__file__ for n, m in sys.modules.items()"
    code += " if n.startswith('solvers.') and not hasattr(m, '__path__')), sep='\\n')"
    checkout = Path(__file__).parents[2]
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True, cwd=checkout)
    files = set(map(Path, loaded.splitlines()))
    assert checkout / "solvers" / "compiled" / "reference.py" in files
    assert files <= imported_sources(KERNEL)
