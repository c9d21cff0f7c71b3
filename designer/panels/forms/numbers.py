"""Numbers as people type them, with a decimal point or a decimal comma."""

import math
import re

from PySide6.QtCore import QLocale

from solvers.errors import InputError

_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*")


def parse_number(text: str) -> float:
    """Either mark is decimal. Only where it may as well mark thousands is the text refused."""
    digits = re.sub(r"[\s'’]", "", text).replace("−", "-")
    whole, mark, fraction = digits.rpartition(max(".,", key=digits.rfind))
    if _GROUPED.fullmatch(digits) and mark in whole:
        whole, mark, fraction = digits.replace(mark, ""), "", ""
    elif _GROUPED.fullmatch(digits) and mark != _decimal_mark():
        decimal = typed(float(f"{whole}.{fraction}"))
        raise InputError(f"could be {whole}{fraction} or {decimal}; please type one of those")
    elif _GROUPED.fullmatch(whole) and mark not in whole:
        whole = re.sub("[.,]", "", whole)
    try:
        number = float(f"{whole}.{fraction}" if mark else whole + fraction)
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"must be a number, not “{text.strip()}”")
    return number


def typed(number: float) -> str:
    """For a field: four decimals at most, and more only for a very small number."""
    text = f"{number:.4f}".rstrip("0").rstrip(".") if abs(number) >= 0.1 else f"{number + 0:.4g}"
    return text.replace(".", _decimal_mark())


def _decimal_mark() -> str:
    return "," if QLocale().decimalPoint() == "," else "."
