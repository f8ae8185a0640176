"""Random damage to a file's bytes, of the kinds that editors, transfers and typing cause."""

import re

_WORDS = (
    b'null true -1 0 1.5 1e400 NaN 99999999999999999999 "" "x" [] {} [[1]] , : # 2026-01-01'.split()
)
_TOKEN = re.compile(rb'"[^"]*"|[\w.+-]+|\[[^\[\]]*\]|\{[^{}]*\}')


def damaged(data, rng):
    """Give the bytes with one to three faults."""
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(data) + 1)
        lines = data.splitlines(keepends=True)
        line = rng.randrange(len(lines) + 1)
        token = _TOKEN.search(data, at)
        begin, end = token.span() if token else (at, at)
        swapped = data[:begin] + rng.choice(_WORDS) + data[end:]
        data = rng.choice(
            [
                data[:at],
                data[:at] + data[at + rng.randint(1, 9) :],
                data[:at] + rng.randbytes(1) + data[at + 1 :],
                b"".join(lines[:line] + lines[line + 1 :]),
                b"".join(lines[: line + 1] + lines[line:]),
                *[swapped] * 5,
            ]
        )
    return data
