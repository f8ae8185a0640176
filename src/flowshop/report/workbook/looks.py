"""How the cells of a plan's workbook look."""

from typing import Any, Literal

from flowshop.report import colours

Tone = Literal["plain", "header", "total", "alert", "past"]
Look = tuple[str, Tone]

_CELL = {"valign": "vcenter", "bottom": 1, "bottom_color": colours.GRID}
_TEXT = {**_CELL, "align": "left", "indent": 1}
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 16, "font_color": colours.INK},
    "remark": {"font_color": colours.MUTED},
    "aside": {"font_color": colours.MUTED, "indent": 1, "valign": "vcenter"},
    "box": {"align": "center", "valign": "vcenter", "border": 1, "border_color": colours.MUTED},
    "label": {**_TEXT, "bold": True},
    "text": _TEXT,
    "note": {**_TEXT, "text_wrap": True},
    "number": {**_CELL, "align": "right", "num_format": "General_W"},
    "rounded": {**_CELL, "align": "right", "num_format": "0.0#_W"},
    "share": {**_CELL, "align": "right", "num_format": "0.0%_W"},
    "day": {**_CELL, "align": "center", "num_format": "ddd dd mmm yyyy"},
    "weekday": {**_CELL, "align": "center", "num_format": "ddd hh:mm"},
    "date": {**_CELL, "align": "center", "num_format": "ddd dd mmm hh:mm"},
    "second": {**_CELL, "align": "center", "num_format": "ddd dd mmm hh:mm:ss"},
    "date and year": {**_CELL, "align": "center", "num_format": "ddd dd mmm yyyy hh:mm"},
    "second and year": {**_CELL, "align": "center", "num_format": "ddd dd mmm yyyy hh:mm:ss"},
}
_TONES: dict[Tone, dict[str, Any]] = {
    "plain": {},
    "header": {
        "bold": True,
        "font_color": "#ffffff",
        "bg_color": colours.SETUP,
        "text_wrap": True,
        "valign": "top",  # clear of the filter's button
    },
    "total": {"bold": True, "bg_color": colours.OFF_SHIFT},
    "alert": {"bold": True, "font_color": colours.LATE, "bg_color": colours.DOWN},
    "past": {"font_color": colours.MUTED, "italic": True},
}


def _properties(style: str, tone: Tone) -> dict[str, Any]:
    indented = tone == "header" and _STYLES[style].get("align") == "right"
    return _STYLES[style] | _TONES[tone] | ({"indent": 1} if indented else {})


# XlsxWriter's properties for each style in each tone.
LOOKS = {(style, tone): _properties(style, tone) for style in _STYLES for tone in _TONES}
