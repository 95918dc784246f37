"""The solvers against textbook C++, and the flow library against ac-library-rs."""

import subprocess
from pathlib import Path

from .measure import BASELINES, RELEASE, ROOT, Command, compile_to, header, milliseconds, row, side_by_side

TARGETS = {
    "optimal-milking": 8,
    "minimum-cost": 10,
    "food-festival": 30,
    "power-network": 5,
    "acm-computer-factory": 1,
    "vip-treatment": 15,
}


def run(folder: Path) -> bool:
    met = True
    header("problem", "baseline", "solver", "times faster", "target", "with the generated shapes", "worst shape")
    for name, target in TARGETS.items():
        programs = [compile_to(BASELINES / f"{name}.cpp", folder / name), RELEASE / name]
        times = {
            given.stem: side_by_side([Command([program], stdin=given) for program in programs], 31)
            for given in sorted((ROOT / "testdata" / name).glob("max-*.in"))
        }
        # Only generated tests end in their seed.
        fixed = [pair for test, pair in times.items() if not test[-1].isdigit()]
        theirs, ours = map(sum, zip(*fixed, strict=True))
        all_theirs, all_ours = map(sum, zip(*times.values(), strict=True))
        worst, shape = min((base / own, test) for test, (base, own) in times.items())
        cells = (name, milliseconds(theirs), milliseconds(ours), f"{theirs / ours:.1f}", str(target))
        is_met = min(theirs / ours, all_theirs / all_ours) >= target and worst >= 1
        met &= row(*cells, f"{all_theirs / all_ours:.1f}", f"{worst:.1f} ({shape})", met=is_met)
    return met


def run_library(_folder: Path) -> bool:
    return (
        subprocess.run(
            ["cargo", "bench", "--quiet", "--package=flow", "--bench=against_acl"], cwd=ROOT, check=False
        ).returncode
        == 0
    )
