"""Counting: very many 9×9 solutions, and ten times as many of larger pairs."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from .puzzles import write_rows
from .rows import Row, Rows
from .stopwatch import Job, quote

NO_LIMIT = 2**64 - 1
FIXTURE = Path(__file__).resolve().parents[2] / "fixtures/pair-16x16.csv"
# Ten times the solutions may take this many times as long.
MOST_GROWTH = 12


def loosened(rows: Rows, puzzle: Path, clues_less: int) -> Path:
    grids = [[int(cell) for cell in line.split(",")] for line in puzzle.read_text().split()]
    clues = [(row, column) for row in grids for column, clue in enumerate(row) if clue]
    for row, column in clues[:: len(clues) // clues_less][:clues_less]:
        row[column] = 0
    return write_rows(rows.maker.scratch / f"loose-{puzzle.name}", grids)


def counting(rows: Rows) -> Iterator[Row]:
    def count(grids: str, step: int, jobs: int, clues_less: int = 0) -> Job:
        recipe = ["--kind=solutions", "-k3", f"--{grids}", f"--hardness={step}", "--seed=1"]
        path = rows.maker.from_suite(*recipe)
        path = loosened(rows, path, clues_less) if clues_less else path
        return rows.sp(f"count {quote(path)} --limit {NO_LIMIT} --jobs {jobs}")

    def count_empty() -> Job:
        path = write_rows(rows.maker.scratch / "empty-6.csv", [[0] * 6] * 6)
        return rows.sp(f"count {quote(path)} --single --limit {NO_LIMIT} --jobs 1")

    for grids in ("single", "pair"):
        work = f"Count a 9×9 {grids} of hardness"
        yield Row(f"{work} 7, one core", partial(count, grids, 7, 1))
        # With all its clues, the single takes too little time to share.
        two, one = (partial(count, grids, 10, jobs, 1) for jobs in (2, 1))
        yield Row(f"{work} 10 less a clue, two cores", two, "one core", one, speed_up=1.7)
    yield Row("Count the empty 6×6, one core", count_empty, seconds=1)


def counting_growth(rows: Rows) -> Iterator[Row]:
    def count(k: int, clues_less: int, option: str, limit: int) -> Job:
        unique = FIXTURE if k == 4 else rows.maker.maximal_pair(k, 1)
        path = loosened(rows, unique, clues_less)
        return rows.sp(f"count {quote(path)} {option} --limit {limit} --jobs 1")

    for k, clues_less in [(4, 3), (5, 6), (6, 6)]:
        for verb, option, limit in [("Count", "", 1_000_000), ("List", "--list", 100_000)]:
            many, few = (partial(count, k, clues_less, option, n) for n in (limit, limit // 10))
            work = f"{verb} {limit:,} solutions of a pair, k={k}"
            yield Row(work, many, f"{limit // 10:,}", few, speed_up=1 / MOST_GROWTH)
