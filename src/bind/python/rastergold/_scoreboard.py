"""The scoreboard for a running simulation."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from . import _native
from ._model import Profile
from ._options import Keys, Names, Path, keys, options
from ._verdict import Verdict, from_native
from ._words import Packing

if TYPE_CHECKING:
    from typing_extensions import Self


class Scoreboard:
    """Compares what leaves a design with what the model makes of the triangles that entered it.

    `values`, `fields` and `fraction_bits` describe a triangle on the ports, and `unit` and `columns` a row,
    as for `rastergold kit`. The rest are the options of `rastergold check`. With no size, the screen is the
    largest. Leaving a `with` block ends the check, and raises `AssertionError` with the report if it failed.

    >>> with Scoreboard("fpga", fields="v0,v1,v2", columns="x,y") as board:
    ...     board.submit({"v0.x": 0, "v0.y": 0, "v1.x": 8, "v1.y": 0, "v2.x": 0, "v2.y": 8})
    ...     board.observe({"x": 0, "y": 0})
    True
    """

    def __init__(
        self,
        profile: Profile | Path = "d3d11",
        *,
        state: Keys | None = None,
        values: Names = (),
        fields: Names | None = None,
        fraction_bits: int | None = None,
        unit: str | None = None,
        columns: Names | None = None,
        after_depth: bool = False,
        ordered: bool = False,
        covered_only: bool = False,
        tolerance: Mapping[str, int] | None = None,
        waive: Names = (),
        waivers: Path | None = None,
    ) -> None:
        given = keys(state, "state.") + options(values=values, fields=fields, fraction_bits=fraction_bits)
        given += options(unit=unit, columns=columns, after_depth=after_depth)
        given += options(
            waive, ordered=ordered, covered_only=covered_only, tolerance=tolerance, waivers=waivers
        )
        self._session = _native.Session(Profile(profile)._native, given)
        self._triangles, self._rows = map(Packing, self._session.fields())
        self._verdict: Verdict | None = None

    def set_state(self, state: Keys) -> None:
        """Changes keys such as `size`, `scissor` or `cull` for the triangles that follow."""
        for key, value in keys(state):
            self._session.set_state(key, value)

    def submit(self, triangle: Mapping[str, object]) -> None:
        """Adds a triangle that the design has taken: a raw integer or a signal's value for each field."""
        word, unknown = self._triangles.pack(triangle)
        if any(unknown):
            raise _native.Error(f"a triangle has x or z bits: {dict(triangle)}")
        self._session.submit(word)

    def observe(self, row: Mapping[str, object]) -> bool:
        """Compares a row that the design gave, and says whether nothing is wrong with it.

        Each column is a raw integer or a signal's value, such as cocotb's, in which x and z bits are
        mismatches. A column with several values is a list, or one vector with the first in its lowest bits.
        """
        return self._session.observe(*self._rows.pack(row))

    def expected(self) -> Iterator[dict[str, Any]]:
        """The model's rows for the triangles so far, each given once. It has no effect on the check."""
        return map(self._rows.unpack, iter(self._session.expected, None))

    @property
    def drained(self) -> bool:
        """Whether every sample of the triangles so far has arrived."""
        return self._session.is_drained()

    def finish(self) -> Verdict:
        """Ends the check. What never arrived is missing, and a check that saw nothing does not pass."""
        if self._verdict is None:
            self._verdict = from_native(self._session.finish())
        return self._verdict

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if kind is None and not self.finish():
            raise AssertionError(self.finish().report)
