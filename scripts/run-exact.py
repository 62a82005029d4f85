#!/usr/bin/env python3
"""Solves an OPB file with Exact, whose package (`pip install exact`) has no command of its own.

It reads decision problems in the Pseudo-Boolean Competition's strict grammar, and answers by that
competition's rules. The exit status is 10 for satisfiable, 20 for unsatisfiable and 2 for an error.
"""

import argparse
import importlib
import re
from collections.abc import Iterator
from typing import Any

SATISFIABLE, UNSATISFIABLE = 10, 20
HEADER = re.compile(r"\* #variable= (\d+) #constraint= (\d+)( .*)?\n")
CONSTRAINT = re.compile(r"((?:[+-]?\d+ +x\d+ +)+)(>=|=) *([+-]?\d+) *; *\n")


def load(lines: Iterator[str], solver: Any) -> list[str]:  # noqa: ANN401 (Exact has no types)
    """Gives the solver the formula, and returns the names of its variables."""
    header = HEADER.fullmatch(next(lines, ""))
    if not header:
        raise ValueError("line 1: expected `* #variable= N #constraint= M`")
    names = [f"x{number + 1}" for number in range(int(header[1]))]
    for name in names:
        solver.addVariable(name)
    count = 0
    for number, line in enumerate(lines, start=2):
        if line.startswith("*"):
            continue
        constraint = CONSTRAINT.fullmatch(line)
        if not constraint:
            raise ValueError(f"line {number}: expected a constraint")
        words, bound = constraint[1].split(), int(constraint[3])
        terms = list(zip(map(int, words[::2]), words[1::2], strict=True))
        solver.addConstraint(terms, True, bound, constraint[2] == "=", bound)
        count += 1
    if count != int(header[2]):
        raise ValueError(f"the header promises {header[2]} constraints, but there are {count}")
    return names


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("formula", type=argparse.FileType(), help="an OPB file, or - for a pipe")
    formula = parser.parse_args().formula
    try:
        solver = importlib.import_module("exact").Exact([("verbosity", "0")])
        names = load(formula, solver)
    except (ImportError, ValueError) as error:
        parser.error(f"{formula.name}: {error}")
    try:
        outcome = solver.runFull(optimize=False)
    except RuntimeError as signal:  # Ctrl-C, or a time limit.
        outcome = signal
    if solver.hasSolution():
        values = zip(names, solver.getLastSolutionFor(names), strict=True)
        print("s SATISFIABLE\nv", *(name if value else f"-{name}" for name, value in values))
        return SATISFIABLE
    if outcome != "UNSAT":
        parser.error(f"Exact gave no verdict: {outcome}")
    print("s UNSATISFIABLE")
    return UNSATISFIABLE


if __name__ == "__main__":
    raise SystemExit(main())
