"""The example core's configurations, its mutants, and the bench that runs them."""

from __future__ import annotations

import re
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
SOURCES = HERE.parent / "rtl" / "core"
SELECT_BITS = 16
VERILATOR = """verilator --cc --exe --build -j 2 -O3 --top-module bench --Mdir bench -Wno-fatal -Wno-lint
    -CFLAGS -std=c++17 -MAKEFLAGS OPT_FAST=-O1 -MAKEFLAGS OPT_GLOBAL=-O0"""


@dataclass(frozen=True)
class Config:
    """A profile of the core, and the parameters that go with it."""

    profile: Path
    parameters: dict[str, int]


NAMES = "POS_INT POS_FRAC Z_BITS Z_GRAD_INT Z_GRAD_FRAC ATTR_INT ATTR_FRAC ATTR_GRAD_INT ATTR_GRAD_FRAC"
CONFIGS = {
    "small": Config(SOURCES / "core_small.toml", dict(zip(NAMES.split(), [8, 4, 8, 2, 11, 3, 3, 5, 6]))),
    "default": Config(SOURCES / "core.toml", dict(zip(NAMES.split(), [16, 8, 24, 8, 32, 16, 16, 20, 24]))),
}


def run(*command: object, folder: Path | None = None) -> str:
    """What a command prints. If it fails, so does the study."""
    words = [str(word) for word in command]
    try:
        done = subprocess.run(words, cwd=folder, capture_output=True, text=True, check=False)
    except FileNotFoundError:
        raise SystemExit(f"{words[0]} is not installed") from None
    if done.returncode != 0:
        raise SystemExit(f"{' '.join(words)} failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return done.stdout


def yosys(script: list[str], work: Path) -> None:
    (work / "script.ys").write_text("\n".join(script) + "\n")
    run("yosys", "-q", "script.ys", folder=work)


def mutate(config: Config, count: int, seed: int, work: Path) -> dict[int, str]:
    """Writes the netlist core.il, and gives the Yosys command of each mutant, numbered from 1."""
    # Cells are named after their source files, so relative names give the same mutants in any checkout.
    sources = sorted(SOURCES.glob("*.sv"))
    for source in sources:
        (work / source.name).write_bytes(source.read_bytes())
    settings = " ".join(f"-set {name} {value}" for name, value in config.parameters.items())
    script = [
        "read_verilog -sv " + " ".join(source.name for source in sources),
        f"chparam {settings} raster_core",
        "prep -flatten -top raster_core",
        "rename -top raster_core",
        "write_rtlil core.il",
        f"mutate -list {count} -seed {seed} -o mutants.txt",
    ]
    yosys(script, work)
    return dict(enumerate((work / "mutants.txt").read_text().splitlines(), 1))


def describe(mutant: str) -> str:
    """A mutant's command, without what only documents it."""
    return re.sub(r"mutate |-module \S+ | -(src|wire|wirebit) \S+|\$flatten|\\", "", mutant)


def selectable(mutants: dict[int, str]) -> list[str]:
    """A script that puts all mutants in one netlist, where the input `mutant` picks one."""
    commands = [f"{command} -ctrl mutant {SELECT_BITS} {number}" for number, command in mutants.items()]
    return ["read_rtlil core.il", *commands]


def build(config: Config, mutants: dict[int, str], work: Path) -> None:
    # Verilator takes a vector for a loop if some of its bits depend on others, and is then far slower.
    tidy = ["opt_clean -purge", "splitnets -driver", "opt_clean -purge"]
    yosys([*selectable(mutants), *tidy, "write_verilog -noattr mutants.v"], work)
    defines = [f"-D{name}={value}" for name, value in config.parameters.items()]
    run(*VERILATOR.split(), *defines, HERE / "bench.sv", "mutants.v", HERE / "bench.cpp", folder=work)


def simulate(stimulus: str, numbers: list[int], jobs: int, work: Path) -> dict[int, str]:
    """The mutants that a stimulus exposes, each with how it failed and how many triangles that took."""

    def share(part: list[int]) -> str:
        return run(work / "bench" / "Vbench", f"{stimulus}.in", f"{stimulus}.out", *part, folder=work)

    with ThreadPoolExecutor(jobs) as pool:
        text = "".join(pool.map(share, [numbers[k::jobs] for k in range(jobs)]))
    rows = [line.split() for line in text.splitlines()]
    if len(rows) != len(numbers):
        raise SystemExit(f"the bench gave {len(rows)} verdicts for {len(numbers)} mutants")
    return {int(number): f"{verdict} at {taken}" for number, verdict, taken in rows if verdict != "same"}


def proved_equal(mutants: dict[int, str], jobs: int, work: Path) -> set[int]:
    """The mutants whose outputs and next state ABC proves to be the core's, for every input and state."""
    gates = ["techmap", "opt_expr", "opt_clean -purge", "setundef -zero", "write_blif gates.blif"]
    yosys([*selectable(mutants), *gates], work)
    netlist = re.sub(r" mutant\[\d+\]", "", (work / "gates.blif").read_text(), count=SELECT_BITS)

    def tied(number: int) -> Path:
        bits = [f".names mutant[{k}]\n" + "1\n" * (number >> k & 1) for k in range(SELECT_BITS)]
        path = work / f"gates{number}.blif"
        path.write_text(netlist.replace("\n.end", "\n" + "".join(bits) + ".end"))
        return path

    def is_equal(number: int) -> bool:
        path = tied(number)
        verdict = run("yosys-abc", "-c", f"cec -T 10 {core.name} {path.name}", folder=work)
        path.unlink()
        return "Networks are equivalent" in verdict

    core = tied(0)
    with ThreadPoolExecutor(jobs) as pool:
        return {number for number, equal in zip(mutants, pool.map(is_equal, mutants)) if equal}
