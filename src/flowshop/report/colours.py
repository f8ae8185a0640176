"""The colours of the charts and the page."""

from typing import NamedTuple

from flowshop.model.schedule import Schedule, indices_of

INK = "#1d2733"
MUTED = "#5d6b7a"
GRID = "#d9dfe6"
WORK = "#7fb0dc"
SETUP = "#3d4a5a"
REMOVAL = "#9c7a54"
TRANSFER = "#8795a5"
OFF_SHIFT = "#e8ebef"
DOWN = "#fde9e6"
DOWN_LINE = "#dd6b5e"
LATE = "#c62f25"
NOW = "#00796b"
CRITICAL = "#d6249f"

# Light enough for dark labels, and with neighbours apart in lightness as well as in hue.
_CYCLE = (
    *("#7fb0dc", "#f6c667", "#6fbfa5", "#d9b8e6", "#f09a6b"),
    *("#aee0ee", "#b4cc6a", "#f4b6c2", "#9fa3e0", "#d8c3a0"),
)

# A family that is named for a colour gets that colour.
_NAMED = {
    "white": "#fffdf7",
    "cream": "#f7ecc9",
    "beige": "#e3d3b4",
    "yellow": "#f7d154",
    "orange": "#f2a057",
    "red": "#d1493f",
    "pink": "#f4b6c2",
    "purple": "#8661b3",
    "blue": "#3a74b8",
    "green": "#6dba83",
    "brown": "#8a6244",
    "silver": "#cfd5db",
    "grey": "#aab3bd",
    "gray": "#aab3bd",
    "black": "#20242a",
}


class Colouring(NamedTuple):
    """`of_job[job]` is a job's place in `colours`. `families` names them, if they go by family."""

    colours: list[str]
    of_job: list[int]
    families: list[str]


def colouring(schedule: Schedule) -> Colouring:
    """Colour by family if there are a few of them, and otherwise in turn along the order."""
    jobs = schedule.problem.jobs
    names = [job.family or "no family" for job in jobs]
    families = list(dict.fromkeys(names))
    if 1 < len(families) <= len(_CYCLE):
        named = [_NAMED.get(family.strip().lower(), "") for family in families]
        own = all(named) and len(set(named)) == len(named)
        colours = named if own else list(_CYCLE[: len(families)])
        return Colouring(colours, [families.index(name) for name in names], families)
    index = [0] * len(jobs)
    for position, job in enumerate(indices_of(schedule)):
        index[job] = position % len(_CYCLE)
    return Colouring(list(_CYCLE), index, [])


def ink_on(colour: str) -> str:
    """Give the colour of text that reads well on `colour`."""
    red, green, blue = bytes.fromhex(colour[1:])
    return INK if 0.299 * red + 0.587 * green + 0.114 * blue > 140 else "#ffffff"
