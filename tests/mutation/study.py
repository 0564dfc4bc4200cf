"""Counts the Yosys mutants of the example core that each stimulus exposes. See docs/strength.md."""

import argparse
import os
import shutil
from collections import Counter
from pathlib import Path

import core
import stimuli

ROOT = core.HERE.parent.parent
LEAST_PERCENT = 99


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--config", choices=core.CONFIGS, default="small", help="the core's parameters")
    parser.add_argument("--mutants", type=int, default=400, help="how many mutants")
    parser.add_argument("--seed", type=int, default=1, help="picks the mutants")
    parser.add_argument("--random", type=int, default=50_000, help="triangles of the `random` suite")
    parser.add_argument("--prove", action="store_true", help="try to prove each survivor equal to the core")
    parser.add_argument("--quick", action="store_true", help="8 mutants, and only the short stimuli")
    parser.add_argument("--jobs", type=int, default=os.cpu_count() or 1)
    parser.add_argument("--rastergold", default=str(ROOT / "target/debug/rastergold"), help="the command")
    parser.add_argument("--work", type=Path, default=ROOT / "target/mutation", help="a folder for files")
    options = parser.parse_args()
    if not 0 < options.mutants < 1 << core.SELECT_BITS or options.jobs < 1 or options.random < 1:
        parser.error("--mutants, --jobs and --random are at least 1, and --mutants is at most 65535")
    if not shutil.which(options.rastergold):
        parser.error(f"there is no {options.rastergold}: run `cargo build`, or give --rastergold")
    return options


def main() -> None:
    options = arguments()
    config, work = core.CONFIGS[options.config], options.work.resolve()
    work.mkdir(parents=True, exist_ok=True)
    mutants = core.mutate(config, 8 if options.quick else options.mutants, options.seed, work)
    core.build(config, mutants, work)

    exposed: dict[str, dict[int, str]] = {}

    def attempt(name: str, scene: str, numbers: list[int]) -> int:
        triangles = stimuli.prepare(name, scene, config, options.rastergold, work)
        exposed[name] = core.simulate(name, numbers, options.jobs, work)
        print(f"{name:20} {triangles:7} triangles expose {len(exposed[name])} of {len(numbers)}", flush=True)
        return triangles

    def survivors() -> list[int]:
        return [number for number in mutants if all(number not in found for found in exposed.values())]

    for name in ["smoke"] if options.quick else ["smoke", "conformance"]:
        triangles = attempt(name, stimuli.suite(name, config, options.rastergold), list(mutants))
        attempt(f"uniform-as-{name}", stimuli.uniform(config, triangles), list(mutants))
    if not options.quick:
        flags = ["--seed", 1, "--count", options.random]
        attempt("random", stimuli.suite("random", config, options.rastergold, *flags), survivors())

    smoke, by_any = exposed["smoke"], len(mutants) - len(survivors())
    kinds = Counter(verdict.split()[0] for verdict in smoke.values())
    print(f"smoke exposes {len(smoke)} of the {by_any} that any stimulus does: {dict(sorted(kinds.items()))}")
    left = {number: mutants[number] for number in survivors()}
    proved = core.proved_equal(left, options.jobs, work) if options.prove and left else set()
    for number in sorted(mutants.keys() - smoke.keys()):
        others = [f"{name} ({found[number]})" for name, found in exposed.items() if number in found]
        fate = "proved equal" if number in proved else ", ".join(others) or "survives"
        print(f"{number:4} {core.describe(mutants[number])}: {fate}")
    if not smoke or 100 * len(smoke) < LEAST_PERCENT * by_any:
        raise SystemExit(
            f"smoke must expose some mutant, and {LEAST_PERCENT}% of those that any stimulus does"
        )


if __name__ == "__main__":
    main()
