"""Keyword arguments, as the text that the model reads."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import Union

Path = Union[str, "os.PathLike[str]"]
Names = Union[str, Sequence[str]]
"""Either `"tri,x,y"` or `["tri", "x", "y"]`."""
Keys = Mapping[str, object]
"""Values as `--set` takes them. Numbers, booleans, tuples and `(640, 480)` for a size serve too."""


def text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Mapping):
        return ",".join(f"{key}={item}" for key, item in value.items())
    if isinstance(value, (list, tuple)):
        return ",".join(text(item) for item in value)
    return str(value)


def keys(given: Keys | None, prefix: str = "") -> list[tuple[str, str]]:
    def spell(key: str, value: object) -> str:
        if not isinstance(value, (list, tuple)):
            return "none" if value is None else text(value)
        return "x".join(map(str, value)) if key in ("size", "state.size") else f"[{nested(value)}]"

    def nested(items: Sequence[object]) -> str:
        return ",".join(
            f"[{nested(item)}]" if isinstance(item, (list, tuple)) else text(item) for item in items
        )

    return [(prefix + key, spell(key, value)) for key, value in (given or {}).items()]


def options(waive: Names = (), **given: object) -> list[tuple[str, str]]:
    waivers = [("waive", waiver) for waiver in ([waive] if isinstance(waive, str) else waive)]
    return waivers + [(key, text(value)) for key, value in given.items() if value is not None]
