#!/usr/bin/env python3
"""Counts the models of a DIMACS file with Ganak, whose package (`pip install pyganak`) has no
command of its own.

It reads and answers in the Model Counting Competition's format, for unweighted counting with or
without `c p show`. The exit status is 0 for a count and 2 for an error.
"""

import argparse
import importlib
import math
import re
import signal
from collections.abc import Iterable
from typing import Any

HEADER = re.compile(r"p\s+cnf\s+(\d+)\s+(\d+)(\s+\d+)?\s*")


def load(lines: Iterable[str], counter: Any) -> str:  # noqa: ANN401 (pyganak has no types)
    """Gives the counter the formula, and returns the type of problem."""
    header, shown, clause, count = None, None, [], 0
    for number, line in enumerate(lines, start=1):
        words = line.split()
        try:
            if words[:3] == ["c", "p", "show"]:
                shown = (shown or []) + [variable for variable in map(int, words[3:]) if variable]
            elif words[:3] == ["c", "p", "weight"]:
                raise ValueError("weights are not supported")
            elif not words or line.startswith("c"):
                continue
            elif not header:
                if not (header := HEADER.fullmatch(line)):
                    raise ValueError("expected `p cnf VARIABLES CLAUSES`")
                counter.new_vars(int(header[1]))
            else:
                for literal in map(int, words):
                    if literal:
                        clause.append(literal)
                    else:
                        counter.add_clause(clause)
                        clause, count = [], count + 1
        except ValueError as error:
            raise ValueError(f"line {number}: {error}") from error
    if not header or clause or count != int(header[2]) or counter.nof_vars() != int(header[1]):
        raise ValueError("the formula does not match its header, or is cut off")
    if shown is None:
        return "mc"
    counter.set_sampling_set(shown)
    return "pmc"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("formula", type=argparse.FileType(), help="a CNF file, or - for a pipe")
    formula = parser.parse_args().formula
    # Python would hold Ctrl-C back until the count is done.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        counter = importlib.import_module("pyganak").Counter()
        problem = load(formula, counter)
    except (ImportError, ValueError) as error:
        parser.error(f"{formula.name}: {error}")
    count = counter.count()
    print("s SATISFIABLE" if count else "s UNSATISFIABLE")
    print("c s type", problem)
    print("c s log10-estimate", math.log10(count) if count else "-inf")
    print("c s exact arb int", count)


if __name__ == "__main__":
    main()
