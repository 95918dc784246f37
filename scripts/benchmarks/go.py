"""What a stranger's Go program costs to judge, against building it with a warm cache."""

import os
import statistics
import subprocess
from pathlib import Path

from .measure import JUDGE, Command, header, milliseconds, row, write

TARGET = 2
ROUNDS = 15
SOLUTION = """package main

import (
    "bufio"
    "fmt"
    "os"
    "sort"
)

func main() {
    a := make([]int, 2)
    fmt.Fscan(bufio.NewReader(os.Stdin), &a[0], &a[1])
    sort.Ints(a)
    fmt.Println(a[0] + a[1] + EDIT - EDIT)
}
"""


def run(folder: Path) -> bool:
    os.environ["XDG_CACHE_HOME"] = str(folder / "cache")
    write(folder / "test/1.in", "1 2\n")
    write(folder / "test/1.out", "3\n")
    commands = [Command(["go", "build", "a.go"], folder), Command([JUDGE, "run", "a.go", "--untrusted"], folder)]
    times = []
    for edit in range(ROUNDS + 1):
        write(folder / "a.go", SOLUTION.replace("EDIT", str(edit)))
        times.append([command.seconds() for command in commands])
    base, ours = (statistics.median(own) for own in zip(*times[1:], strict=True))

    version = subprocess.run(["go", "env", "GOVERSION"], capture_output=True, text=True, check=True).stdout.strip()
    header("Go", "a warm `go build`", f"judged as a stranger's (target {TARGET}×)", "the first time")
    return row(version, milliseconds(base), f"{ours / base:.2f}×", f"{times[0][1]:.1f} s", met=ours <= TARGET * base)
