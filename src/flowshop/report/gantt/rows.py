"""Break a long plan into rows, like lines of text. Nights and weekends make the best breaks."""

from collections.abc import Sequence

import numpy as np

from flowshop.report.bars import LaneBars

Span = tuple[float, float]

_PADDING = 0.02  # of a row, to show the edge of the time off that is left out


def open_stretches(lanes: Sequence[LaneBars], span: float, now: float | None = None) -> list[Span]:
    """Give the stretches in which a machine is on shift, or there is something else to be shown."""
    pairs = [
        (np.append(0, lane.stopped.end), np.append(lane.stopped.start, span)) for lane in lanes
    ]
    for lane in lanes:
        pairs += [
            bars[:2] for bars in (lane.down, lane.transfer, lane.work, lane.setup, lane.removal)
        ]
    if now is not None and now < span:
        pairs.append((np.array([now]), np.array([now + 1e-6 * (span - now)])))
    starts, ends = map(np.concatenate, zip(*pairs, strict=True))
    starts, ends = np.sort(starts[starts < ends]), np.sort(ends[starts < ends])
    if not len(starts):
        return [(0, span)]
    # With both sorted, there is a gap wherever all that have started have also ended.
    gaps = starts[1:] > ends[:-1]
    opens, closes = starts[np.append(True, gaps)], ends[np.append(gaps, True)]
    return list(zip(opens.tolist(), closes.tolist(), strict=True))


def break_into(count: int, stretches: list[Span], span: float) -> list[Span]:
    """Cover the stretches with at most `count` rows, the longest as short as it can be."""
    if count == 1:
        return [(0, span)]
    short, long = 0.0, span
    while long - short > 1e-4 * long:
        middle = (short + long) / 2
        if len(_fill(middle, stretches, count)) > count:
            short = middle
        else:
            long = middle
    rows, padding = _fill(long, stretches, count), _PADDING * long
    opens, closes = map(set, zip(*stretches, strict=True))
    return [
        (max(0, left - padding * (left in opens)), min(span, right + padding * (right in closes)))
        for left, right in rows
    ]


def _fill(length: float, stretches: list[Span], most: int) -> list[Span]:
    """Fill rows of a length, and give up past `most`. Only a longer stretch is ever cut."""
    rows: list[Span] = []
    for start, end in stretches:
        if rows and (end <= rows[-1][0] + length or end - start > length > start - rows[-1][0]):
            start = rows.pop()[0]
        while end - start > length and len(rows) <= most:
            rows.append((start, start + length))
            start += length
        rows.append((start, end))
        if len(rows) > most:
            break
    return rows
