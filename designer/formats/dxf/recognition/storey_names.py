"""Which storey the caption of a floor plan names."""

import re

# Between the ground floor, which is 0, and the first floor above it.
MEZZANINE = 0.5
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth")
_FLOOR = (
    r"(?:floor|level|stor(?:e?y)|og|obergescho(?:ss|ß)|etage|étage|stock|planta|piano|verdieping)"
)
_BELOW = r"(?:basement|cellar|ug|kg|untergescho(?:ss|ß)|keller\w*|sous-sol|sótano)"
_WORDS = (
    (rf"\b{_BELOW}\b", -1.0),
    (r"\b(?:mezzanin\w*|zwischengescho\w+|entresol|entreplanta)\b", MEZZANINE),
    (
        r"\b(?:ground (?:floor|level)|eg|erdgescho\w+|rdc|rez-de-chaussée|planta baja)\b",
        0.0,
    ),
    (r"\b(?:lower|main) (?:floor|level)\b", 0.0),
    (r"\b(?:upper (?:floor|level)|og|obergescho(?:ss|ß)|étage|planta alta)\b", 1.0),
    (r"\b(?:top floor|attic|dg|dachgescho\w+)\b", 99.0),
)
# A longer text is a remark, not a caption.
MAX_LETTERS = 40


def storey_number(caption: str) -> float | None:
    """Only the order counts: a “first floor” is 1, though in America it is on the ground."""
    text = " ".join(caption.casefold().split())
    if len(text) > MAX_LETTERS:
        return None
    if found := re.search(rf"\b(\d)\.? ?{_BELOW}\b|\b{_BELOW} (\d)\b", text):
        return -float(found[1] or found[2])
    number = r"(-?\d{1,2})"
    before, after = (
        rf"(?<![\w.:]){number}(?:st|nd|rd|th|er|e|\.)? ?{_FLOOR}\b",
        rf"\b{_FLOOR} ?{number}(?![\d.,:])",
    )
    if found := re.search(f"{before}|{after}", text):
        return float(found[1] or found[2])
    for index, word in enumerate(_ORDINALS, 1):
        if re.search(rf"\b{word} {_FLOOR}\b", text):
            return float(index)
    return next((value for pattern, value in _WORDS if re.search(pattern, text)), None)
