"""`judge stress` against the shell loop that it replaces."""

from pathlib import Path

from .measure import JUDGE, RELEASE, Command, compile_to, header, row, side_by_side

RUNS = 1000
PROBLEM = "food-festival"
LOOP = """for seed in $(seq "$1"); do
    "$2" "$seed" > in; "$3" < in > a; "$4" < in > b; diff a b || exit 1
done"""


def run(folder: Path) -> bool:
    # Both sides run the same three executables on the same seeds.
    generator = folder / "generator.c"
    generator.write_text(
        "#include <stdio.h>\n#include <stdlib.h>\nint main(int argc, char **argv) {\n"
        '    srand(atoi(argv[1])); puts("3 3 1 2 3"); for (int i = 0; i < 9; i++) printf("%d\\n", rand() % 1001);\n}\n'
    )
    programs = [compile_to(generator, folder / "generator"), RELEASE / PROBLEM, RELEASE / f"{PROBLEM}-plain"]
    loop = Command(["bash", "-c", LOOP, "loop", str(RUNS), *programs], folder)
    flags: list[str | Path] = ["--generator", programs[0], "--against", programs[1], "--solution", programs[2]]
    stress = Command([JUDGE, "stress", PROBLEM, *flags, "--seed", "1", "--runs", str(RUNS), "--jobs", "2"])
    theirs, ours = side_by_side([loop, stress], 5)
    header("shell loop", "judge stress", "times faster", "target")
    return row(
        f"{RUNS / theirs:.0f} inputs/s",
        f"{RUNS / ours:.0f} inputs/s",
        f"{theirs / ours:.1f}",
        "2",
        met=theirs >= 2 * ours,
    )
