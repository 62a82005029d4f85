"""Tables of single runs: what is within reach, and which defaults are best."""

import math
import re
import subprocess
import sys
from collections.abc import Iterable

from .rows import Rows
from .stopwatch import Job, Measurement, Stopwatch, quote, run

REACH_BOXES = ((5, 5), (5, 6), (6, 6), (6, 7), (7, 7), (8, 8), (10, 10))
REACH_FILLS = (20, 40, 45, 50, 55, 60, 65, 70)
REACH_LIMIT = 10
SCHEMES = ("pairwise", "sequential", "commander", "product")
CHOICE_LIMIT = 20


def print_heading(cells: Iterable[str]) -> None:
    names = list(cells)
    print(f"\n| {' | '.join(names)} |\n{'|---' * len(names)}|")


def brief(measurement: Measurement) -> str:
    return "-" if math.isinf(measurement.seconds) else f"{measurement.seconds:.2g}"


def print_reach(rows: Rows, only: str) -> None:
    """Seconds for a pair with random holes, by size and fill."""
    for solver in ("auto", "kissat"):
        print_heading([f"--solver {solver}", *(f"{percent}%" for percent in REACH_FILLS)])
        for box in REACH_BOXES:
            size = f"{box[0] * box[1]}×{box[0] * box[1]}"
            if not re.search(only, size):
                continue
            paths = [rows.maker.random_holes(box, 2, percent, 1) for percent in REACH_FILLS]
            job = rows.solve_each(paths, REACH_LIMIT, solver)
            times = map(brief, Stopwatch.run_all(job, job.commands) if job else [])
            print(f"| {size} | {' | '.join(times)} |", flush=True)


def print_choices(rows: Rows) -> None:
    """The times that the default solver and at-most-one scheme are chosen from."""
    maker = rows.maker
    puzzles = {"Empty pair, k=6": maker.sparse_pair(6, 0)}
    puzzles |= {f"Maximal pair, k={k}": maker.maximal_pair(k, 1) for k in (4, 6)}
    family = ["-k6", "--fill=52", "--holes=balanced", "--kind=completion", "--seed=5", "--reduce"]
    subprocess.run([maker.sp, "suite", "-q", maker.scratch / "balanced", *family], check=True)
    puzzles["52% given, k=6"] = next((maker.scratch / "balanced/puzzles").iterdir())
    for side in (100, 64):
        puzzles[f"Public {side}×{side} grid"] = rows.public(f"single/sudoku-{side}-1.txt")()
    print_heading(["Puzzle", "Solver", *SCHEMES])
    for name, path in puzzles.items():
        if not path.exists():
            print(f"Left out: {path} is missing", file=sys.stderr)
            continue
        for solver in ("minisat", "minisat --solver-arg -no-pre", "cadical", "kissat"):
            solve = f"{quote(maker.sp)} solve {quote(path)} --solver {solver} --amo"
            job = Job(tuple(f"{solve} {scheme}" for scheme in SCHEMES), runs=1, limit=CHOICE_LIMIT)
            times = " | ".join(brief(run(job, command)) for command in job.commands)
            print(f"| {name} | {solver.replace(' --solver-arg', '')} | {times} |", flush=True)
