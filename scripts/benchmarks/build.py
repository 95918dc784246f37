"""What a newcomer's first build costs, against that of the first release."""

import subprocess
import time
from pathlib import Path

from .measure import ROOT, header, row

FIRST_RELEASE = "8c1a2b3"


def first_build(source: Path, target: Path) -> tuple[float, float]:
    """The wall time in seconds, and the size of the binary in MB."""
    subprocess.run(["cargo", "fetch", "--quiet"], cwd=source, check=True)
    start = time.perf_counter()
    subprocess.run(["cargo", "build", "--release", "--quiet", "--target-dir", target], cwd=source, check=True)
    return time.perf_counter() - start, (target / "release/judge").stat().st_size / 1e6


def run(folder: Path) -> bool:
    released = folder / "released"
    subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, released], check=True)
    subprocess.run(["git", "checkout", "--quiet", "--detach", FIRST_RELEASE], cwd=released, check=True)
    header("version", "wall time", "binary")
    for name, source in [("the first release", released), ("now", ROOT)]:
        seconds, size = first_build(source, folder / f"target of {name}")
        row(name, f"{seconds:.0f} s", f"{size:.1f} MB")
    return True
