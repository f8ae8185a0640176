"""Numbers, ranges and lists as they are typed: 6-12, 6,50,500 or 0.1-0.15."""

import re

from flowshop.model.errors import InputError
from flowshop.model.limits import MAX_JOBS
from flowshop.model.wording import quote

_WHOLE = r"[0-9]{1,18}"
_DECIMAL = r"[0-9]+(?:\.[0-9]+)?|\.[0-9]+"


def job_counts(text: str) -> list[int]:
    counts: set[int] = set()
    for part in text.split(","):
        low, high = map(int, _ends("--jobs", part, _WHOLE, "6-12, or a list such as 6,50,500"))
        if low > high:
            raise InputError(f"--jobs has {quote(part)}. Give the smaller number first.")
        if high > MAX_JOBS:
            raise InputError(f"--jobs has {quote(part)}, past the limit of {MAX_JOBS:,}.")
        counts.update(range(low, high + 1))
    return sorted(counts)


def whole_range(option: str, text: str) -> tuple[int, int]:
    low, high = _ends(option, text, _WHOLE, "1-10, in whole numbers")
    return int(low), int(high)


def share_range(option: str, text: str) -> tuple[float, float]:
    low, high = _ends(option, text, _DECIMAL, "0.1-0.15")
    return float(low), float(high)


def _ends(option: str, text: str, number: str, example: str) -> tuple[str, str]:
    match = re.fullmatch(rf"\s*({number})\s*(?:(?:-|\.\.)\s*({number})\s*)?", text)
    if not match:
        raise InputError(
            f"{option} has {quote(text)}. Give a number, or a range such as {example}."
        )
    return match[1], match[2] or match[1]
