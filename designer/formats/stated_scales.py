"""The scales that the text of a plan states."""

import re
from collections.abc import Iterable

# Round figures only, so that times and mixing ratios do not count.
_SCALE = re.compile(r"(?<![\d:.])1 ?: ?([1-9]\d?0{1,3}|1?[27]5)(?![\d:])")


def stated_scales(texts: Iterable[str]) -> list[float]:
    """The N of each 1:N, once."""
    return sorted({float(number) for text in texts for number in _SCALE.findall(text)})
