"""Profiles, scenes, traces and logs."""

from __future__ import annotations

import math
import operator
import os
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

from . import _native
from ._options import Keys, Names, Path, keys, options, text
from ._verdict import Verdict, from_native
from ._words import Packing


class Profile:
    """Every choice of a raster unit that can change a bit: a preset or a file, with some keys changed.

    >>> Profile("fpga", {"position.format": "s12.5"})["edge.tie_rule"]
    'inclusive'
    """

    def __init__(self, source: Profile | Path = "d3d11", changes: Keys | None = None) -> None:
        base = source._native if isinstance(source, Profile) else _native.Profile.load(source)
        self._native: _native.Profile = base.changed(keys(changes))

    @classmethod
    def parse(cls, text: str) -> Profile:
        """Reads the text of a TOML or JSON profile."""
        profile = cls()
        profile._native = _native.Profile.parse(text).changed([])
        return profile

    def __getitem__(self, key: str) -> str:
        return self._native.get(key)

    def __str__(self) -> str:
        """Every key, as TOML."""
        return self._native.to_toml()


class Scene:
    """Triangles to draw. A vertex is x and y in pixels, and then `values`: `z`, `w` or attributes.

    Numbers are taken exactly, so the float 0.1 is not the decimal "0.1". Text is read as in a table.
    """

    def __init__(
        self, triangles: Iterable[Sequence[Sequence[float | str | Decimal]]], *, values: Names = ()
    ) -> None:
        spelled = [[[_exact(number) for number in vertex] for vertex in triangle] for triangle in triangles]
        for number, triangle in enumerate(spelled):
            if len(triangle) != 3:
                raise _native.Error(f"triangle {number} has {len(triangle)} vertices")
        self._native = _native.Scene.of(text(values), spelled)

    @classmethod
    def open(
        cls, path: Path, *, raw: int | None = None, raw_columns: Names = (), raw_hex: bool = False
    ) -> Scene:
        """Opens any scene that the command line reads. The options are `--raw` and its kin."""
        scene = cls([])
        scene._native = _native.Scene.open(path, raw, text(raw_columns), raw_hex)
        return scene

    @classmethod
    def parse(
        cls, table: str, *, raw: int | None = None, raw_columns: Names = (), raw_hex: bool = False
    ) -> Scene:
        """Reads the text of a triangle table or a JSON scene."""
        scene = cls([])
        scene._native = _native.Scene.parse(table, raw, text(raw_columns), raw_hex)
        return scene


def _exact(number: Any) -> str:
    if isinstance(number, (str, Decimal)):
        return str(number)
    if hasattr(number, "__index__"):
        return str(operator.index(number))
    if float(number) != number and not math.isnan(number):
        raise _native.Error(f"{number} has no exact float: give it as a decimal in a string")
    return str(Decimal(float(number)))


def _run(scene: Scene | Path, profile: Profile | Path, state: Keys | None, **given: Any) -> _native.Run:
    scene = scene if isinstance(scene, Scene) else Scene.open(scene)
    return _native.Run(scene._native, Profile(profile)._native, keys(state), options(**given))


def trace(
    scene: Scene | Path,
    profile: Profile | Path = "d3d11",
    *,
    state: Keys | None = None,
    unit: str | None = None,
    columns: Names | None = None,
    after_depth: bool = False,
) -> Iterator[dict[str, Any]]:
    """The rows of `rastergold trace`. A column is an integer, or a list if a row has several of it."""
    rows = _run(scene, profile, state, unit=unit, columns=columns, after_depth=after_depth).rows()
    return map(Packing(rows.fields()).unpack, iter(rows.take, None))


def write_trace(
    path: Path,
    scene: Scene | Path,
    profile: Profile | Path = "d3d11",
    *,
    format: str = "text",
    radix: str = "dec",
    state: Keys | None = None,
    unit: str | None = None,
    columns: Names | None = None,
    after_depth: bool = False,
) -> None:
    """Writes the bytes that `rastergold trace` prints. The file appears whole or not at all."""
    run = _run(scene, profile, state, unit=unit, columns=columns, after_depth=after_depth)
    if os.path.exists(path) and not os.path.isfile(path):
        return run.write(path, format, radix)  # A pipe or a device cannot be replaced.
    target = os.path.realpath(path)
    with tempfile.TemporaryDirectory(dir=os.path.dirname(target)) as folder:
        draft = os.path.join(folder, "trace")
        run.write(draft, format, radix)
        os.replace(draft, target)


def stimulus(
    scene: Scene | Path,
    profile: Profile | Path = "d3d11",
    *,
    state: Keys | None = None,
    fields: Names | None = None,
    fraction_bits: int | None = None,
) -> list[dict[str, int]]:
    """The integers on a design's input ports for each triangle, as `rastergold export` packs them in hex."""
    run = _run(scene, profile, state, fields=fields, fraction_bits=fraction_bits)
    return [dict(triangle) for triangle in run.stimulus()]


def check(
    scene: Scene | Path,
    log: Path,
    profile: Profile | Path = "d3d11",
    *,
    state: Keys | None = None,
    unit: str | None = None,
    columns: Names | None = None,
    after_depth: bool = False,
    ordered: bool = False,
    covered_only: bool = False,
    tolerance: Mapping[str, int] | None = None,
    waive: Names = (),
    waivers: Path | None = None,
    radix: Names | None = None,
    ignore: Names | None = None,
    prefix: str | None = None,
    marker: str | None = None,
    end_marker: str | None = None,
) -> Verdict:
    """Compares a design's log with the model. The options are those of `rastergold check`."""
    if "" in (prefix, marker, end_marker) or (marker and end_marker):
        raise _native.Error("a prefix or marker cannot be empty, and only one marker can be given")
    rows = {"unit": unit, "columns": columns, "after_depth": after_depth}
    strictness = {"ordered": ordered, "covered_only": covered_only, "tolerance": tolerance, "waive": waive}
    reading = options(radix=radix, ignore=ignore, prefix=prefix, marker=marker, end_marker=end_marker)
    return from_native(_run(scene, profile, state, **rows, **strictness, waivers=waivers).check(log, reading))
