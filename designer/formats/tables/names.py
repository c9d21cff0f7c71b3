"""Matches the names in tables to facilities."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from functools import lru_cache

from designer.formats.tables.words import plain

_NUMBERED = re.compile(r"\(?([A-Za-z]{0,2}\d+|[A-Z])(?:[.):] ?| [-–:] | )(\S.*)")
_CODED = re.compile(r"(\S+?)(?: [-–=] |: )(.+)")
_WITH_CODE = re.compile(r"(.+?) ?[(\[]([^()\[\]]+)[)\]]")
_COPY = re.compile(r"(.+) \d+")
_ARROWS = r"[-–—=]*>+|[→⇒➔➜➝⟶»›]"
_SEPARATORS = (";", r"\|", ",", " [-–—] ", "/", "[-–—]", " ")


class Directory:
    """Finds facilities by id or name, whatever the case, accents, punctuation or numbering."""

    def __init__(
        self, facilities: Iterable[tuple[str, str]] = (), aliases: Mapping[str, str] | None = None
    ) -> None:
        """`facilities` holds the id and the label of each."""
        self.labels: dict[str, str] = {}
        self._aliases = {name.casefold(): key for name, key in (aliases or {}).items()}
        # From the strictest way of matching to the loosest.
        self._indexes: list[dict[str, list[str]]] = [defaultdict(list) for _ in range(6)]
        self._found: dict[str, list[str]] = {}
        for key, label in facilities:
            self.add(key, label)

    def add(self, key: str, label: str) -> None:
        self.labels[key] = label
        self._found.clear()
        copy = _COPY.fullmatch(label)
        loose = [match_key(label), match_key(key)]
        stems = [match_key(copy[1])] if copy else []
        halves = [match_key(half) for half in parts_of(label) or ()]
        spellings = [[label], [key], [label.casefold(), key.casefold()], loose, stems, halves]
        for index, own in zip(self._indexes, spellings, strict=True):
            for spelling in filter(None, set(own)):
                index[spelling].append(key)

    def find(self, name: str) -> list[str]:
        """The ids. There are several if "Lathe" stands for "Lathe 1" to "Lathe 3"."""
        if name not in self._found:
            found = self._look_up(name)
            if not found and (parts := parts_of(name)):
                code, rest = parts
                found = self._look_up(rest) or ([] if len(code) < 3 else self._look_up(code))
            self._found[name] = found
        return self._found[name]

    def share_known(self, names: Iterable[str]) -> float:
        distinct = set(filter(None, names))
        return sum(bool(self.find(name)) for name in distinct) / max(1, len(distinct))

    def nearest(self, name: str, cutoff: float = 0.6) -> str | None:
        labels = {plain(label): label for label in self.labels.values()}
        return next(
            (labels[near] for near in get_close_matches(plain(name), labels, 1, cutoff)), None
        )

    def steps_in(self, route: str) -> list[str]:
        """The names in "Saw > Lathe", "Saw, Lathe", "A-B-C" and the like."""
        if self._is_exact(route):
            return [route]
        separators = [_ARROWS] if re.search(_ARROWS, route) else _SEPARATORS
        splits = [
            self._rejoined([part.strip() for part in re.split(separator, route) if part.strip()])
            for separator in separators
            if re.search(separator, route)
        ]
        if not splits and len(route) > 1 and all(map(self.find, route)):
            return list(route)
        # The first of the best: names may hold spaces, hyphens and even commas.
        return max(splits, key=self._fit, default=[route])

    def meant(self, name: str) -> str:
        return self._aliases.get(name.casefold(), name)

    def _fit(self, steps: list[str]) -> float:
        known = sum(bool(self._look_up(step)) for step in steps)
        return 2 if known == len(steps) > 1 else min(1, known)

    def _rejoined(self, parts: list[str]) -> list[str]:
        """Joins neighbours that are one name, such as "Pre" and "assembly"."""
        steps, start = [], 0
        while start < len(parts):
            ends = range(min(len(parts), start + 4), start + 1, -1)
            joined = (end for end in ends if self._is_one_name(parts[start:end]))
            end = next(joined, start + 1)
            steps.append(" ".join(parts[start:end]))
            start = end
        return steps

    def _is_one_name(self, parts: list[str]) -> bool:
        return bool(self._look_up(" ".join(parts))) and not all(map(self._is_exact, parts))

    def _is_exact(self, name: str) -> bool:
        return name.casefold() in self._indexes[2]

    def _look_up(self, name: str) -> list[str]:
        name = self.meant(name)
        loose = match_key(name)
        spellings = (name, name, name.casefold(), loose, loose, loose)
        for index, spelling in zip(self._indexes, spellings, strict=True):
            if spelling in index:
                return index[spelling]
        return []


@lru_cache(maxsize=50_000)
def match_key(name: str) -> str:
    """A key that is equal for "Säge", "SAEGE" and "sage", and for "M-01" and "m1"."""
    text = re.sub(r"(?<!\d)0+(?=\d)", "", plain(name.removesuffix(".0")))
    return re.sub(r"(?<=[aou])e|(?<!\d) | (?!\d)", "", text)


def parts_of(label: str) -> tuple[str, str] | None:
    """The code and the name in "1. Receiving", "REC - Receiving" or "Receiving (REC)"."""
    if found := _NUMBERED.fullmatch(label) or _CODED.fullmatch(label):
        return found[1], found[2]
    return (found[2], found[1]) if (found := _WITH_CODE.fullmatch(label)) else None


def row_keys(labels: Sequence[str]) -> set[str]:
    """The spellings by which a column's heading may refer to the row with these labels."""
    halves = (half for label in labels for half in parts_of(label) or ())
    return {match_key(text) for text in (*labels, *halves)} - {""}


def name_in(label: str) -> str:
    return parts[1] if (parts := parts_of(label)) else label


def abbreviates(short: str, name: str) -> bool:
    """Whether "LTH" could be short for "Lathe"."""
    letters, whole = (plain(text).replace(" ", "") for text in (short, name))
    rest = iter(whole)
    return bool(letters) and letters[0] == whole[:1] and all(letter in rest for letter in letters)
