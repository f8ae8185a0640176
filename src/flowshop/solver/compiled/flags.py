"""Flags that choose a kernel's variant: code for a feature that a line lacks is never compiled.

A flag is a field of a named tuple that a kernel takes, and is tested as `if on(shop.has_stops):`.
"""

from typing import Any

import numpy as np
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

# None or ALWAYS, which are settled when compiling, or a bool, which is read when running.
Flag = Any
ALWAYS = np.uint8(1)


def fixed(holds: object) -> Flag:
    """Make a flag that is settled when compiling."""
    return ALWAYS if holds else None


def settled(kind: Any) -> bool | None:
    """Give the value of every flag of this Numba type, if they have but one."""
    return {types.none: False, types.uint8: True}.get(kind)


def _on(_: Any, flag: Any) -> Any:
    def generate(_: Any, __: Any, ___: Any, values: Any) -> Any:
        return values[0] if settled(flag) is None else cgutils.bool_t(settled(flag))

    return types.boolean(flag), generate


on: Any = intrinsic(_on)
