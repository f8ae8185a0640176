"""`two_machine.curve.Curve` inside kernels, as rows (start, rise_end, offset)."""

from flowshop.solver.compiled.jit import Array, inline


@inline
def piece_at(pieces: Array, x: int) -> int:
    low, high = 0, len(pieces)
    while high - low > 1:
        middle = (low + high) // 2
        if pieces[middle, 0] < x:
            low = middle
        else:
            high = middle
    return low


@inline
def curve_at(pieces: Array, x: int) -> int:
    piece = piece_at(pieces, x)
    return int(min(x, pieces[piece, 1]) + pieces[piece, 2])
