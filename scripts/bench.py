#!/usr/bin/env python3
"""Times sp beside its peers with hyperfine, and prints a Markdown table. `make bench` runs it.

Each figure is the median wall time of whole processes, over several seeds or runs.
"""

import argparse
import importlib.util
import json
import random
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SEEDS = (1, 2, 3)
SCATTERED_CLUES = 48
SCHEMES = ("pairwise", "sequential", "commander", "product")
CHOICE_LIMIT = 20


@dataclass(frozen=True)
class Job:
    """A command, in which {seed} stands for each seed in turn."""

    command: str
    stdin: Path | None = None
    runs: int = 3


@dataclass(frozen=True)
class Row:
    work: str
    ours: Job
    peer_name: str
    peer: Job | None
    # The most that our time may be, as a multiple of the peer's.
    allowed: float | None = None
    megabytes: int | None = None
    needs: Path | None = None
    minutes: int | None = None


@dataclass(frozen=True)
class Measurement:
    seconds: float
    megabytes: float


class Stopwatch:
    """Measures each job once, however many rows it is the peer of."""

    def __init__(self, scratch: Path) -> None:
        self.export = scratch / "hyperfine.json"
        self.known: dict[Job, Measurement] = {}

    def measure(self, job: Job) -> Measurement:
        if job not in self.known:
            seeds = SEEDS if "{seed}" in job.command else SEEDS[:1]
            each = [self.run(job, job.command.replace("{seed}", str(seed))) for seed in seeds]
            self.known[job] = Measurement(
                statistics.median(one.seconds for one in each), max(one.megabytes for one in each)
            )
        return self.known[job]

    def run(self, job: Job, command: str) -> Measurement:
        # A shell only where input must be redirected: its start-up would swamp the shortest runs.
        words = [f"{command} < {quote(job.stdin)}"] if job.stdin else ["--shell=none", command]
        options = ["--runs", str(job.runs), "--style=none", "--export-json", str(self.export)]
        options += ["--warmup=1"] if job.runs > 1 else []
        # GNU time reports the largest descendant, so never less than hyperfine's own few MB.
        command_line = ["time", "--format=%M", "hyperfine", *options, *words]
        process = subprocess.run(command_line, capture_output=True, text=True)
        if process.returncode:
            sys.exit(f"{command}: {process.stderr}")
        median = json.loads(self.export.read_text())["results"][0]["median"]
        return Measurement(median, int(process.stderr.split()[-1]) / 1024)


def quote(path: Path) -> str:
    return shlex.quote(str(path))


def write_sparse_pair(path: Path, k: int, clues: int) -> Path:
    """A pair with clues at random, no two of which clash."""
    side, rng = k * k, random.Random(k)
    rows = [[0] * side for _ in range(2 * side)]
    taken: set[tuple[object, ...]] = set()
    while clues:
        grid, row, column = rng.randrange(2), rng.randrange(side), rng.randrange(side)
        digit = rng.randint(1, side)
        uses = {
            ("cell", grid, row, column),
            ("row", grid, row, digit),
            ("column", grid, column, digit),
            ("box", grid, row // k, column // k, digit),
            ("twin", row, column, digit),
        }
        if not uses & taken:
            taken |= uses
            rows[grid * side + row][column] = digit
            clues -= 1
    path.write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    return path


def target_rows(sp: str, shared: Path, scratch: Path) -> Iterator[Row]:
    script, pairs, single = (
        shared / part for part in ("tools/baseline.py", "public/pairs", "public/single")
    )
    has_baseline = script.exists() and importlib.util.find_spec("pysat") is not None

    def baseline(words: str) -> Job | None:
        command = f"{quote(Path(sys.executable))} {quote(script)} {words}"
        return Job(command) if has_baseline else None

    def qqwing(words: str, stdin: Path | None = None) -> Job | None:
        return Job(f"qqwing {words}", stdin) if shutil.which("qqwing") else None

    def generate(words: str, runs: int) -> Job:
        return Job(f"{sp} generate {words} --seed {{seed}}", runs=runs)

    def solve(path: Path) -> Job:
        return Job(f"{sp} solve {quote(path)}", runs=5)

    unit = baseline("generate 4 {seed}")
    yield Row(
        "Generate a pair, k=3",
        generate("-k 3", 20),
        "baseline",
        baseline("generate 3 {seed}"),
        1 / 20,
    )
    yield Row("Generate a pair, k=4", generate("-k 4", 10), "baseline (B)", unit, 1 / 10)
    yield Row("Generate a pair, k=5", generate("-k 5", 3), "B", unit, 1.5)
    yield Row("Generate a pair, k=6", generate("-k 6", 1), "B", unit, 20, 200)
    yield Row("Generate a pair, k=7", generate("-k 7", 1), "B", unit, minutes=10)
    yield Row("Generate k=4 with minisat", generate("-k 4 --solver minisat", 3), "B", unit, 5)
    many = generate("-k 3 --single --count 1000", 3)
    yield Row("Generate 1,000 single 9×9", many, "qqwing", qqwing("--generate 1000"), 1 / 3)
    empty = write_sparse_pair(scratch / "empty-6.csv", 6, 0)
    for name, path, speed in [
        ("an empty pair, k=6", empty, 20),
        ("b-k5.csv", pairs / "b-k5.csv", 20),
        ("c-4.csv", pairs / "c-4.csv", 10),
    ]:
        peer = baseline(f"solve {quote(scratch / 'clean' / path.name)}")
        if path.exists():
            # The baseline reads only clean CSV.
            subprocess.run(
                [*shlex.split(sp), "show", path, "-o", scratch / "clean" / path.name], check=True
            )
        yield Row(f"Solve {name}", solve(path), "baseline", peer, 1 / speed, needs=path)
    for k, clues in [(10, 0), (6, SCATTERED_CLUES), (8, SCATTERED_CLUES), (10, SCATTERED_CLUES)]:
        path = write_sparse_pair(scratch / f"sparse-{k}-{clues}.csv", k, clues)
        yield Row(f"Solve a pair with {clues} clues, k={k}", solve(path), "B", unit, 10, 1000)
    for name in ("17clue.2k", "hardest110626"):
        path = single / f"sudoku.many.{name}.txt"
        yield Row(
            f"Solve the collection {name}",
            solve(path),
            "qqwing",
            qqwing("--solve", path),
            1 / 3,
            needs=path,
        )
    for side in (81, 100, 144):
        path = single / f"sudoku-{side}-1.txt"
        yield Row(f"Solve the {side}×{side} grid", solve(path), "B", unit, 1, needs=path)
    yield Row("Encode a whole pair, k=7", Job(f"{sp} encode --empty -k 7"), "B", unit, 1, 30)


def growth_rows(sp: str, scratch: Path) -> Iterator[Row]:
    """Ten times the job, beside the usual one."""

    def count(puzzles: int) -> str:
        return f"{sp} generate -k 3 --single --seed 1 --count {puzzles}"

    small, large = scratch / "small.txt", scratch / "large.txt"
    subprocess.run([*shlex.split(count(10_000)), "-o", small], check=True)
    with large.open("w") as file:
        file.writelines([small.read_text()] * 10)
    yield Row("Generate 10,000 single 9×9", Job(count(10_000)), "1,000", Job(count(1000)))
    yield Row(
        "Solve 100,000 single 9×9",
        Job(f"{sp} solve {quote(large)}"),
        "10,000",
        Job(f"{sp} solve {quote(small)}"),
    )
    encode = f"{sp} encode --empty -k"
    yield Row("Encode k=9 (162 M clauses)", Job(f"{encode} 9"), "k=7 (21 M)", Job(f"{encode} 7"))
    sparse = [write_sparse_pair(scratch / f"grown-{k}.csv", k, SCATTERED_CLUES) for k in (18, 10)]
    ours, usual = (Job(f"{sp} solve {quote(path)}") for path in sparse)
    yield Row("Solve a sparse pair, k=18 (10× the cells)", ours, "k=10", usual)


def compare_choices(sp: str, shared: Path, stopwatch: Stopwatch, scratch: Path) -> None:
    """Prints the times that the default solver and at-most-one scheme are chosen from."""
    puzzles = {"Empty pair, k=6": write_sparse_pair(scratch / "empty-6.csv", 6, 0)}
    for k in (4, 6):
        path = puzzles[f"Maximal pair, k={k}"] = scratch / f"maximal-{k}.csv"
        subprocess.run(
            [*shlex.split(sp), "generate", f"-k{k}", "--seed=1", "-qo", path], check=True
        )
    family = ["-k6", "--fill=52", "--holes=balanced", "--kind=completion", "--seed=5", "--reduce"]
    subprocess.run([*shlex.split(sp), "suite", "-q", scratch, *family], check=True)
    puzzles["52% given, k=6"] = next((scratch / "puzzles").iterdir())
    for side in (100, 64):
        puzzles[f"Public {side}×{side} grid"] = shared / f"public/single/sudoku-{side}-1.txt"

    def seconds(path: Path, solver: str, scheme: str) -> str:
        solve = (
            f"{sp} solve {quote(path)} --solver {solver} --amo {scheme} --timeout {CHOICE_LIMIT}"
        )
        # Running out of time is a result here.
        time = stopwatch.measure(
            Job(shlex.join(["sh", "-c", f"{solve} || test $? = 4"]), runs=1)
        ).seconds
        return f"{time:.2g}" if time < CHOICE_LIMIT else "-"

    print(f"| Puzzle | Solver | {' | '.join(SCHEMES)} |\n|---|---|---|---|---|---|")
    for name, path in puzzles.items():
        if not path.exists():
            print(f"Left out: {path} is missing", file=sys.stderr)
            continue
        for solver in ("minisat", "minisat --solver-arg -no-pre", "cadical", "kissat"):
            times = " | ".join(seconds(path, solver, scheme) for scheme in SCHEMES)
            print(f"| {name} | {solver.replace(' --solver-arg', '')} | {times} |", flush=True)


def describe(row: Row, stopwatch: Stopwatch) -> str:
    ours = stopwatch.measure(row.ours)
    cells = [row.work, f"{ours.seconds:.3g} s", f"{ours.megabytes:.0f} MB", "", "", ""]
    if row.peer:
        peer = stopwatch.measure(row.peer)
        ratio = ours.seconds / peer.seconds
        cells[3] = f"{row.peer_name}: {peer.seconds:.3g} s"
        cells[4] = f"{1 / ratio:.1f}× faster" if ratio < 1 else f"{ratio:.1f}× the time"
        if row.allowed:
            goal = f"{1 / row.allowed:.0f}× faster" if row.allowed < 1 else f"{row.allowed:g} B"
            goal += f", {row.megabytes} MB" if row.megabytes else ""
            met = ratio <= row.allowed and ours.megabytes < (row.megabytes or sys.maxsize)
            cells[5] = f"{goal}: {'met' if met else 'MISSED'}"
    if row.minutes:
        cells[5] = (
            f"{row.minutes} minutes: {'met' if ours.seconds <= 60 * row.minutes else 'MISSED'}"
        )
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sp", type=Path, default=ROOT / "target/release/sp")
    parser.add_argument(
        "--shared",
        type=Path,
        default=ROOT.parent / "shared",
        help="holds tools/baseline.py and public/",
    )
    parser.add_argument("--only", default="", help="measure only rows with this in their name")
    parser.add_argument("--skip", help="leave out rows with this in their name")
    parser.add_argument(
        "--choices", action="store_true", help="compare solvers and at-most-one schemes"
    )
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        sp, scratch = quote(args.sp), Path(folder)
        stopwatch, left_out = Stopwatch(scratch), []
        if args.choices:
            compare_choices(sp, args.shared, stopwatch, scratch)
            return
        rows = [*target_rows(sp, args.shared, scratch), *growth_rows(sp, scratch)]
        print("| Work | sp | Peak | Beside | Ratio | Target |\n|---|---|---|---|---|---|")
        for row in rows:
            if args.only not in row.work or (args.skip and args.skip in row.work):
                continue
            if row.needs and not row.needs.exists():
                left_out.append(f"{row.work}: {row.needs} is missing")
                continue
            if row.peer_name and not row.peer:
                left_out.append(
                    f"the comparison for '{row.work}': {row.peer_name} is not available"
                )
            print(describe(row, stopwatch), flush=True)
    for omission in left_out:
        print(f"Left out: {omission}")


if __name__ == "__main__":
    main()
