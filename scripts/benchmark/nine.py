"""Collections of 9×9 puzzles, beside the crate `sudoku`. That is AGPL, and so is only ever run."""

import functools
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

from .rows import Row, Rows
from .stopwatch import Job, quote

RUNS = 5
# Each list is repeated up to so many lines, so that starting the process does not count.
LINES = {"17clue.2k": 100_000, "hardest110626": 10_000, "qqwing": 100_000}


@functools.cache
def peer_program(rows: Rows) -> Path | None:
    source, root = rows.shared / "tools/peer9", rows.maker.scratch / "peer9"
    if not source.exists():
        return None
    # A copy, because cargo writes a lock file beside the source.
    (root / "src").mkdir(parents=True)
    for name in ("Cargo.toml", "src/main.rs"):
        shutil.copyfile(source / name, root / name)
    built = subprocess.run(["cargo", "build", "--quiet", "--release", "--target-dir=."], cwd=root)
    return None if built.returncode else root / "release/peer9"


@functools.cache
def collection(rows: Rows, name: str) -> Path | None:
    public = rows.public(f"single/sudoku.many.{name}.txt")()
    if name == "qqwing" and shutil.which(name):
        text = subprocess.check_output([name, "--generate", "1000", "--one-line"], text=True)
    elif public.exists():
        text = public.read_text()
    else:
        return None
    lines, path = text.split(), rows.maker.scratch / f"nine-{name}.txt"
    path.write_text("".join(lines[index % len(lines)] + "\n" for index in range(LINES[name])))
    return path


def ours(rows: Rows, name: str, jobs: int) -> Job | None:
    path = collection(rows, name)
    return rows.sp(f"solve --jobs {jobs} {quote(path)}", runs=RUNS) if path else None


def theirs(rows: Rows, name: str) -> Job | None:
    program, path = peer_program(rows), collection(rows, name)
    return Job((quote(program),), RUNS, path) if program and path else None


def nine_by_nine(rows: Rows) -> Iterator[Row]:
    for name, lines in LINES.items():
        for jobs, cores in [(1, "one core"), (2, "two cores")]:
            yield Row(
                f"Solve {lines:,} 9×9 of {name}, {cores}",
                functools.partial(ours, rows, name, jobs),
                "the crate sudoku",
                functools.partial(theirs, rows, name),
                speed_up=1,
            )
    yield Row("Generate 1,000 9×9 pairs", rows.generate("-k3 --count 1000", 3))
