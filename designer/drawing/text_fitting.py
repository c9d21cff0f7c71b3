"""Fitting text into a width with no font at hand, by a slightly generous estimate."""

import re
import unicodedata
from functools import lru_cache

# Of like proportions, so that the estimate holds for whichever is installed.
FONTS = ("Helvetica", "Arial", "Liberation Sans", "Nimbus Sans")
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """`text` on one line, without the characters that XML forbids."""
    return _UNPRINTABLE.sub(" ", text)


@lru_cache(maxsize=4096)
def ems(text: str) -> float:
    """The width of `text` at size 1."""
    return sum(map(_character_ems, text))


def _character_ems(character: str) -> float:
    if unicodedata.combining(character):
        return 0.0
    if unicodedata.east_asian_width(character) in "WF" or character in "…→mwMW@%":
        return 1.0
    if character in " .,:;'’!|()/-ijltfrI\u202f":
        return 0.32
    if character.isupper():
        return 0.76
    return 0.58 if character.isascii() else 0.66


def elided(text: str, room: float) -> str:
    """`text` cut in the middle to `room` ems: names often differ only at their end."""
    if ems(text) <= room:
        return text
    tail = _head(text[::-1], (room - 1) / 3)[::-1]
    return f"{_head(text, room - 1 - ems(tail)).rstrip()}…{tail.lstrip()}"


def wrapped(text: str, room: float) -> list[str]:
    """Lines of at most `room` ems. A word is broken only if it is longer than a line."""
    lines: list[str] = []
    for word in _words(text):
        if lines and ems(f"{lines[-1]} {word}") <= room:
            lines[-1] += f" {word}"
            continue
        while word:
            lines.append(_head(word, room) or word[0])
            word = word[len(lines[-1]) :]
    return lines


def fitted(text: str, width: float, height: float, largest: float) -> tuple[list[str], float]:
    """The lines and the size at which `text` best fills a box. Too long a text is elided."""
    size = min(largest, height / 1.2)
    smallest = min(0.55 * size, width / 5)
    longest_word = max((ems(word) for word in _words(text) if word.isascii()), default=0.0)
    while size > smallest:
        if longest_word * size <= width:
            lines = wrapped(text, width / size)
            if len(lines) * 1.15 * size <= height:
                return lines, size
        size *= 0.93
    room, most = width / smallest, max(1, int(height / (1.15 * smallest)))
    lines = wrapped(text, room)
    if len(lines) > most:
        lines[most - 1 :] = [elided(" ".join(lines[most - 1 :]), room)]
    return lines, smallest


def _words(text: str) -> list[str]:
    """Unlike `str.split`, it keeps to no-break spaces."""
    return [word for word in printable(text).split(" ") if word]


def _head(text: str, room: float) -> str:
    for index, character in enumerate(text):
        room -= _character_ems(character)
        if room < 0:
            return text[:index]
    return text
