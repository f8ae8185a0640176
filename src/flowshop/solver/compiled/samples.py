"""Small lines of each kind, which `flowshop prepare` solves so that their kernels are compiled."""

from random import Random

from flowshop.model.calendar import Calendar, Stop
from flowshop.model.line import Line, Station

# The scales at which a sample's times need 16, 32 and 64 bits.
SCALES = (1, 1000, 10**9)

_FAMILIES = 3


def sample_line(
    scale: int = 1,
    *,
    stops: bool = False,
    changeovers: bool = False,
    lags: bool = False,
    jobs: int = 26,
    machines: int = 8,
) -> Line:
    """Draw machines in series, with due dates so tight that no bound ends the search early."""
    random = Random(1)

    def times(count: int, most: int) -> list[int]:
        return [random.randint(1, most) * scale for _ in range(count)]

    def station() -> Station:
        (start,) = times(1, 50 * jobs)
        return Station(
            times(jobs, 9),
            times(jobs, 99),
            Calendar([Stop(start, start + 60 * scale)] if stops else []),
            changeover=[times(_FAMILIES, 30) for _ in range(_FAMILIES + 1)]
            if changeovers
            else None,
            removal=times(jobs, 9) if lags else (),
            transfer=times(jobs, 9) if lags else (),
        )

    families = [job % _FAMILIES for job in range(jobs)]
    stations = [station() for _ in range(machines)]
    return Line(stations, families, [0] * jobs, times(jobs, 40 * jobs), [1] * jobs)
