"""Scenes for the study, and their form for the bench."""

import json
import math
import random
from fractions import Fraction
from pathlib import Path
from typing import Any

from core import Config, run

LIMITS = "--vary size,scissor,cull,front --sample-counts 1,4 --values z,a --extra-bits 2"
EXTRA_BITS = 2
CULL = ["none", "front", "back", "both"]
UNIFORM_SCREEN = 128


def uniform(config: Config, count: int) -> str:
    """A scene as a plain random test bench would draw it. A shorter one is the start of a longer one."""
    dice = random.Random(1)
    p = config.parameters
    grid = 1 << (p["POS_FRAC"] + EXTRA_BITS)

    def below(end: int) -> int:
        return int(dice.random() * end)  # random() alone is the same in every Python

    def vertex(width: int, height: int) -> dict[str, float]:
        x, y = ((below(side * grid * 5 // 4) - side * grid // 8) / grid for side in (width, height))
        z = below(1 << p["Z_BITS"]) / ((1 << p["Z_BITS"]) - 1)
        codes = 1 << (p["ATTR_INT"] + p["ATTR_FRAC"])
        return {"x": x, "y": y, "z": z, "a": (below(codes) - codes // 2) / (1 << p["ATTR_FRAC"])}

    lines: list[object] = [{"format": "rastergold-scene", "version": 1}]
    for _ in range(count):
        width, height = 1 + below(UNIFORM_SCREEN), 1 + below(UNIFORM_SCREEN)
        state: dict[str, object] = {
            "size": f"{width}x{height}",
            "samples": [1, 4][below(2)],
            "cull": CULL[below(4)],
            "front": ["cw", "ccw"][below(2)],
        }
        if below(2):
            (x0, x1), (y0, y1) = (sorted([below(side), below(side)]) for side in (width, height))
            state["scissor"] = [x0, y0, x1 + 1, y1 + 1]
        lines.append({"state": state, "vertices": [vertex(width, height) for _ in range(3)]})
    return "".join(json.dumps(line) + "\n" for line in lines)


def ports(config: Config, draw: dict[str, Any]) -> list[list[int]]:
    """The core's inputs for each triangle of a draw. The bench supplies the first, the triangle's number."""
    p = config.parameters
    greatest = (1 << p["POS_INT"]) - 1
    state = draw["state"]
    window = [*map(int, state["size"].split("x")), *state.get("scissor", [0, 0, greatest, greatest])]
    registers = [min(side, greatest) for side in window]
    registers += [int(state["samples"] == 4), CULL.index(state.get("cull", "none"))]
    registers += [int(state.get("front") == "ccw")]

    limit = 1 << (p["ATTR_INT"] + p["ATTR_FRAC"] - 1)
    rows = []
    for first in range(0, len(draw["vertices"]), 3):
        corners = draw["vertices"][first : first + 3]
        xy = [round(v[axis] * (1 << (p["POS_FRAC"] + EXTRA_BITS))) for v in corners for axis in "xy"]
        z = [math.floor(v["z"] * ((1 << p["Z_BITS"]) - 1) + Fraction(1, 2)) for v in corners]
        a = [max(-limit, min(limit - 1, round(v["a"] * (1 << p["ATTR_FRAC"])))) for v in corners]
        rows.append([0, *xy, *z, *a, *registers])
    return rows


def prepare(name: str, scene: str, config: Config, rastergold: str, work: Path) -> int:
    """Writes NAME.in, a triangle a row, and NAME.out, the model's quads. Gives the number of triangles."""
    path = work / f"{name}.jsonl"
    path.write_text(scene)
    draws = [json.loads(line, parse_float=Fraction) for line in scene.splitlines()[1:]]
    rows = [row for draw in draws for row in ports(config, draw)]
    (work / f"{name}.in").write_text("".join(" ".join(map(str, row)) + "\n" for row in rows))

    trace = run(rastergold, "trace", path, "-p", config.profile, "--unit", "quad").splitlines()
    (work / f"{name}.out").write_text("".join(line + "\n" for line in trace if not line.startswith("#")))
    return len(rows)


def suite(name: str, config: Config, rastergold: str, *flags: object) -> str:
    return run(rastergold, "gen", "--suite", name, "-p", config.profile, *LIMITS.split(), *flags)
