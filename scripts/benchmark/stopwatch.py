"""Timing whole processes with hyperfine."""

import json
import math
import shlex
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

OUT_OF_TIME = 4


@dataclass(frozen=True)
class Job:
    """Commands that do the same kind of work, on other seeds or puzzles."""

    commands: tuple[str, ...]
    runs: int = 3
    stdin: Path | None = None
    # Seconds for sp's --timeout. Running out of time is then a result.
    limit: float | None = None
    # Whether each command keeps to one core, so that two may run at once.
    is_serial: bool = False
    # Whether the figure is the commands' total time, and not their median.
    is_total: bool = False
    # The exit status of the right answer.
    status: int = 0


@dataclass(frozen=True)
class Measurement:
    # Infinite if the limit was reached.
    seconds: float
    megabytes: float


def quote(path: Path) -> str:
    return shlex.quote(str(path))


def describe(seconds: float, limit: float | None) -> str:
    return f"over {limit:g} s" if math.isinf(seconds) else f"{seconds:.3g} s"


def run(job: Job, command: str) -> Measurement:
    command += f" --timeout {job.limit}" if job.limit else ""
    # A shell only where input must be redirected: its start-up would swamp the shortest runs.
    words = [f"{command} < {quote(job.stdin)}"] if job.stdin else ["--shell=none", command]
    with tempfile.NamedTemporaryFile("r") as export:
        options = ["--runs", str(job.runs), "--style=none", "--export-json", export.name]
        options += ["--ignore-failure", *(["--warmup=1"] if job.runs > 1 else [])]
        # GNU time reports the largest descendant, so never less than hyperfine's own few MB.
        command_line = ["time", "--format=%M", "hyperfine", *options, *words]
        process = subprocess.run(command_line, capture_output=True, text=True)
        if process.returncode:
            sys.exit(f"{command}: {process.stderr}")
        result = json.load(export)["results"][0]
    codes = set(result["exit_codes"])
    if codes - {job.status, OUT_OF_TIME if job.limit else job.status}:
        sys.exit(f"{command}: exit status {codes}")
    seconds = math.inf if OUT_OF_TIME in codes else result["median"]
    return Measurement(seconds, int(process.stderr.split()[-1]) / 1024)


class Stopwatch:
    """Measures each job once, however many rows it is the peer of."""

    def __init__(self) -> None:
        self.known: dict[Job, Measurement] = {}

    def measure(self, job: Job) -> Measurement:
        """The median or total time, and the largest peak."""
        if job not in self.known:
            half = len(job.commands) // 2 + 1
            each = self.run_all(job, job.commands[:half])
            # Once most have run out of time, so has the median.
            if not all(math.isinf(one.seconds) for one in each):
                each += self.run_all(job, job.commands[half:])
            times = [one.seconds for one in each]
            seconds = sum(times) if job.is_total else statistics.median(times)
            self.known[job] = Measurement(seconds, max(one.megabytes for one in each))
        return self.known[job]

    @staticmethod
    def run_all(job: Job, commands: Iterable[str]) -> list[Measurement]:
        with ThreadPoolExecutor(2 if job.is_serial else 1) as pool:
            return list(pool.map(lambda command: run(job, command), commands))
