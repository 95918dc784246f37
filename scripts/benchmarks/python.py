"""What a short Python test costs, as a multiple of merely starting Python on its input."""

import json
from pathlib import Path

from .measure import (
    BASELINES,
    JUDGE,
    Command,
    compile_to,
    header,
    make_problem,
    milliseconds,
    row,
    side_by_side,
    sums,
    write,
)

# The distribution's own, which has few packages and so starts quickly.
PYTHON = "/usr/bin/python3"
TARGET = 0.33

ADD = "print(sum(map(int, input().split())))\n"
SCRIPTS = {
    "adds two numbers": ADD,
    "imports collections and typing first": "from collections import deque\nfrom typing import List\n" + ADD,
    "ends with exit()": ADD + "exit()\n",
}


def workspace(root: Path, source: str, tests: int, forks: bool = True) -> list[Path]:
    inputs = make_problem(root, "work", "", sums(tests))
    (root / "solutions/work.c").unlink()
    write(root / "solutions/work.py", f"#!{PYTHON}\n{source}").chmod(0o755)
    settings = f'fork_python = {json.dumps(forks)}\nlanguages.python.run = ["{PYTHON}", "{{main}}"]\n'
    write(root / "judge.toml", (root / "judge.toml").read_text() + settings)
    return inputs


def run(folder: Path) -> bool:
    floor = compile_to(BASELINES / "spawn-floor.c", folder / "spawn-floor")
    met = True
    header("500 tests of a script that", "floor", f"forked (target {TARGET}×)", "started plainly")
    for number, (title, source) in enumerate(SCRIPTS.items()):
        forked, plain = folder / f"forked-{number}", folder / f"plain-{number}"
        inputs = workspace(forked, source, 500)
        workspace(plain, source, 500, forks=False)
        least = Command([floor, "2", forked / "solutions/work.py", *inputs], forked)
        base, ours, theirs = side_by_side([least, Command([JUDGE, "run"], forked), Command([JUDGE, "run"], plain)], 3)
        met &= row(title, milliseconds(base), f"{ours / base:.2f}×", f"{theirs / base:.2f}×", met=ours <= TARGET * base)
    return met
