"""A small filled-in workbook to start from."""

from datetime import date, datetime
from typing import IO

from flowshop.files.workbooks.write import write_workbook
from flowshop.model.parts import Downtime, Job, Machine, Shift
from flowshop.model.problem import Problem


def write_template(file: IO[bytes]) -> None:
    """Write an example that uses every sheet and column."""
    write_workbook(example(), file, every_column=True)


def example() -> Problem:
    shifts = [Shift("Mon-Fri", "06:00", "14:00"), Shift("Mon-Thu", "14:00", "22:00")]
    service = Downtime(datetime(2027, 3, 1, 10), datetime(2027, 3, 1, 12), resumable=False)
    colours = {
        "white": {"red": 15, "black": 10},
        "red": {"white": 40, "black": 10},
        "black": {"white": 60, "red": 35},
    }
    monday, tuesday, thursday = (date(2027, 3, day) for day in (1, 2, 4))
    return Problem(
        machines=[
            Machine("Saw", shifts=shifts),
            Machine("Drill", [service], shifts=shifts, anticipatory=False),
            Machine("Paint", shifts=shifts, changeover=colours, initial_family="white"),
        ],
        jobs=[
            Job("Desks", [210, 120, 150], [20, 15, 10], family="black", due=tuesday),
            Job("Shelves", [90, 180, 120], [15, 20, 10], family="white", due=monday, weight=2),
            Job("Stools", [150, 45, 200], [10, 10, 5], family="red", due=thursday),
            Job("Doors", [60, 90, 240], [25, 10, 10], family="white", due=datetime(2027, 3, 2, 12)),
            Job("Benches", [180, 135, 75], [15, 15, 5], family="black", due=thursday),
            Job(
                "Frames", [45, 100, 90], [10, 5, 5], family="red", release=datetime(2027, 3, 1, 14)
            ),
        ],
        downtime=[Downtime(date(2027, 3, 3), date(2027, 3, 3))],
        start=datetime(2027, 3, 1, 6),
        timezone="Europe/Berlin",
        objective=("tardiness", "makespan"),
    )
