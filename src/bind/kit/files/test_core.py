"""The cocotb test that `make SIM=cocotb` runs on the core that is connected in tb.sv."""

from __future__ import annotations

import json
import random
import sys
from collections.abc import Iterator
from pathlib import Path

import cocotb
import rastergold
from cocotb.clock import Clock
from cocotb.handle import HierarchyObject
from cocotb.triggers import ClockCycles, RisingEdge
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner

KIT = Path(__file__).resolve().parent
PROFILE = KIT / "generated/profile.toml"
PORTS = json.loads((KIT / "generated/ports.json").read_text())


def setting(name: str) -> str:
    return str(cocotb.plusargs.get(name, ""))


def pacer(side: str) -> Iterator[bool]:
    """Whether to go on in each cycle: stretches of no stalls, of random ones, and of nothing but stalls."""
    dice, stall = random.Random(side + setting("stall_seed")), int(setting("stall"))
    while True:
        percent = dice.choice([0, 0, *[stall] * 5, 100 if stall else 0])
        yield from (dice.randrange(100) >= percent for _ in range(64))


def scoreboard() -> rastergold.Scoreboard:
    pairs = [pair.split("=") for pair in setting("tolerance").split(",") if pair]
    return rastergold.Scoreboard(
        PROFILE,
        **PORTS["options"],
        ordered="ordered" in cocotb.plusargs,
        covered_only="covered_only" in cocotb.plusargs,
        tolerance={column: int(places) for column, places in pairs},
        waivers=KIT / setting("waivers") if setting("waivers") else None,
    )


async def simulate(dut: HierarchyObject, board: rastergold.Scoreboard) -> str | None:
    """Feeds the scene to the core and its output to the scoreboard. Returns what went wrong on the way."""
    bench, options = dut["bench"], PORTS["options"]
    triangles = rastergold.stimulus(
        KIT / "build/scene.json", PROFILE, fields=options["fields"], fraction_bits=options["fraction_bits"]
    )
    may_offer, may_take = pacer("in"), pacer("out")
    settle, timeout, max_rows = (int(setting(name)) for name in ("quiet", "timeout", "max_rows"))
    taken = rows = quiet = silent = 0
    offering = taking = False

    bench["rst"].value, bench["in_valid"].value, bench["out_ready"].value = 1, 0, 0
    Clock(bench["clk"], 10, unit="ns").start(start_high=False)
    await ClockCycles(bench["clk"], 8)
    bench["rst"].value = 0

    while quiet < settle:
        await RisingEdge(bench["clk"])
        control = {name: bench[name].value for name in ("in_ready", "out_valid", "idle")}
        if not all(value.is_resolvable for value in control.values()):
            return f"a handshake signal is x or z: {describe(control)}"
        silent += 1
        if offering and control["in_ready"]:
            board.submit(triangles[taken])
            taken, offering, silent = taken + 1, False, 0
        if taking and control["out_valid"]:
            row = {column: bench[signal].value for column, signal in PORTS["outputs"].items()}
            board.observe(row)
            if str(row.get("mask", 1)).strip("0"):
                rows, silent = rows + 1, 0
        quiet = quiet + 1 if taken == len(triangles) and control["idle"] and not control["out_valid"] else 0
        if silent - quiet > timeout:
            return (
                f"the core hangs after taking {taken} triangles and giving {rows} rows: {describe(control)}"
            )
        if rows > max_rows:
            return f"the core's output does not end: {rows} rows after taking {taken} triangles"

        if next(may_offer) and not offering and taken < len(triangles):
            offering = True
            for field, signal in PORTS["inputs"].items():
                bench[signal].value = triangles[taken][field] % (1 << len(bench[signal]))
        taking = next(may_take)
        bench["in_valid"].value, bench["out_ready"].value = int(offering), int(taking)
    return None


def describe(signals: dict[str, object]) -> str:
    return " ".join(f"{name}={value}" for name, value in signals.items())


@cocotb.test()
async def core_matches_the_model(dut: HierarchyObject) -> None:
    board = scoreboard()
    problem = await simulate(dut, board)
    verdict = board.finish()
    print(verdict, flush=True)
    if problem or not verdict:
        raise AssertionError(problem or "the core differs from the model")


def main(plusargs: list[str]) -> int:
    """Runs the test on the design that make has compiled."""
    results = get_runner("icarus").test(
        test_module="test_core",
        hdl_toplevel="tb",
        hdl_toplevel_lang="verilog",
        build_dir=KIT / "build/cocotb",
        plusargs=plusargs,
    )
    tests, failures = get_results(results)
    return 0 if tests > 0 and failures == 0 else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
