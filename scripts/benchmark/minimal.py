"""Published minimal 25×25 puzzles, beside CaDiCaL and Kissat."""

import random
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path

from .puzzles import SEEDS, write_rows
from .rows import Row, Rows
from .stopwatch import Job, quote

K = 5


def permuted(path: Path, seed: int, folder: Path) -> Path:
    """The same puzzle with its lines and digits in another order, so that luck evens out."""
    rng = random.Random(f"{path.stem} {seed}")

    def lines() -> list[int]:
        return [
            K * band + line for band in rng.sample(range(K), K) for line in rng.sample(range(K), K)
        ]

    grid = [[int(cell) for cell in line.split(",")] for line in path.read_text().split()]
    rows, columns, digits = lines(), lines(), [0, *rng.sample(range(1, K * K + 1), K * K)]
    cells = ([digits[grid[row][column]] for column in columns] for row in rows)
    return write_rows(folder / f"{path.stem}-{seed}.csv", cells)


def minimal(rows: Rows) -> Iterator[Row]:
    def job(words: str) -> Job | None:
        paths = sorted(rows.public("minimal")().glob("*.csv"))
        paths += [permuted(path, seed, rows.maker.scratch) for path in paths for seed in SEEDS]
        each = rows.sp(*(f"{words} {quote(path)}" for path in paths), runs=1)
        return replace(each, is_serial="--solver" in words, is_total=True) if paths else None

    for command in ("solve", "count"):
        work = f"{command.capitalize()} minimal 25×25, in total"
        variants = [
            (work, command, 2),
            (f"{work}, builtin on one core", f"{command} --solver builtin --jobs 1", 1),
        ]
        for (name, words, speed_up), solver in product(variants, ("cadical", "kissat")):
            peer = partial(job, f"{command} --solver {solver}")
            yield Row(name, partial(job, words), solver, peer, speed_up=speed_up)
