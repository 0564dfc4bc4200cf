"""The outcome of a check."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._native import _Verdict


@dataclass(frozen=True)
class Mismatch:
    """One difference between a design and the model. `kind` is a key of `Verdict.counts`."""

    kind: str
    triangle: int | None
    pixel: tuple[int, int] | None
    sample: int | None
    column: str | None
    got: int | None
    expected: int | None
    waived: bool


@dataclass(frozen=True)
class Verdict:
    """What a check found. It is true if it passed, and prints as the report of `rastergold check`."""

    passed: bool
    report: str = field(repr=False)
    counts: Mapping[str, int]
    """By kind, such as `missing`, `extra`, `repeated` and `wrong-value`. Waived ones count too."""
    bad_triangles: int
    mismatches: tuple[Mismatch, ...] = field(repr=False)
    """Those of the first failing triangles. Their number is capped."""

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        return self.report


def from_native(verdict: _Verdict) -> Verdict:
    passed, report, counts, bad_triangles, found = verdict
    return Verdict(passed, report, dict(counts), bad_triangles, tuple(Mismatch(*each) for each in found))
