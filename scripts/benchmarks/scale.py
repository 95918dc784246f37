"""Whether time and memory grow no faster than the work."""

from pathlib import Path

from .measure import ADD, COPY, JUDGE, Command, header, make_problem, numbers, row, side_by_side, sums

# Cost per unit of work may rise by this much before it no longer counts as flat.
FLAT = 1.3
# Whatever the size of the output.
MOST_MIB = 32


def tests(root: Path, count: int) -> None:
    make_problem(root, "work", ADD, sums(count))


def problems(root: Path, count: int) -> None:
    for number in range(count):
        make_problem(root, f"p{number}", ADD, sums(10))


def megabytes(root: Path, count: int) -> None:
    text = numbers(count * 1_000_000)
    make_problem(root, "work", COPY, [(text, text)])


def one_line(root: Path, count: int) -> None:
    """The spacing differs throughout, so every token is compared, and the output is stored."""
    make_problem(root, "work", COPY, [(numbers(count * 1_000_000, " "), numbers(count * 1_000_000))])


def run(folder: Path) -> bool:
    met = True
    header("work", "from", "to", "time per unit, large to small", "judge's memory")
    for title, make, sizes in [
        ("tests", tests, (500, 50_000)),
        ("problems", problems, (10, 100)),
        ("MB of output", megabytes, (50, 500)),
        ("MB in one line", one_line, (10, 100)),
    ]:
        commands = [Command([JUDGE, "run"], folder / f"{title} {size}") for size in sizes]
        for command, size in zip(commands, sizes, strict=True):
            make(command.folder, size)
        small, large = side_by_side(commands, 3)
        growth = (large / sizes[1]) / (small / sizes[0])
        memory = [command.peak_mib() for command in commands]
        cells = (title, *map(str, sizes), f"{growth:.2f}×", f"{memory[0]:.0f} to {memory[1]:.0f} MiB")
        met &= row(*cells, met=growth <= FLAT and (memory[1] < MOST_MIB or not title.startswith("MB")))
    return met
