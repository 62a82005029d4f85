#!/usr/bin/env python3
"""Checks a certificate that `sp check --certificate DIR` wrote, without running or trusting sp.

It needs the standard library, and for proofs rate or drat-trim on PATH. The exit status is 0 if
the verdict follows from the evidence, 1 if it does not, and 2 if that could not be told.

A checker can be misled by a comment or a file's name, so it gets only files that this script wrote.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations, product
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, BinaryIO

FORMULA, PROOF = "formula.cnf", "proof.drat"
CHECKERS = {
    "rate": ["--skip-unit-deletions", FORMULA, PROOF],
    "drat-trim": [FORMULA, PROOF, "-t", str(2**31 - 1)],  # Or else it has a time limit.
}
COMMENT = re.compile(rb"c( [ -~]{0,4000})?\n")
HEADER = re.compile(rb"p cnf (\d+) (\d+)\n")
CLAUSE = re.compile(rb"(-?[1-9]\d* )+0\n")
LITERAL = re.compile(rb"-?\d{1,10}")
SNIFFED_BYTES = 1 << 20

Clause = tuple[int, ...]
Step = tuple[bool, Clause]  # Whether a proof deletes the clause, or else adds it.
Cell = tuple[int, int, int]  # Grid, row and column, counted from 0.
Digits = dict[Cell, int]  # A hole has no entry.
Json = dict[str, Any]


class Rejected(Exception):
    """The evidence does not show what it should."""


class Undecided(Exception):
    """The evidence could not be judged."""


def require(condition: object, fault: str) -> None:
    if not condition:
        raise Rejected(fault)


@dataclass
class Certificate:
    folder: Path
    k: int
    grids: int
    diagonal: bool

    def __post_init__(self) -> None:
        require(self.k in range(1, 21) and self.grids in (1, 2), "there is no such shape")
        self.side = self.k**2
        self.cells = list(product(range(self.grids), range(self.side), range(self.side)))

    def houses(self) -> Iterator[list[Cell]]:
        """The rows, columns, boxes and perhaps diagonals: each holds every digit once."""
        k, line = self.k, range(self.side)
        for grid in range(self.grids):
            for i in line:
                yield [(grid, i, j) for j in line]
                yield [(grid, j, i) for j in line]
                yield [(grid, i // k * k + j // k, i % k * k + j % k) for j in line]
            if self.diagonal:
                yield [(grid, j, j) for j in line]
                yield [(grid, j, self.side - 1 - j) for j in line]

    def twins(self) -> list[tuple[Cell, Cell]]:
        """The cells of a pair that must differ."""
        return [((0, row, col), (1, row, col)) for grid, row, col in self.cells if grid == 1]

    def variable(self, cell: Cell, digit: int) -> int:
        grid, row, column = cell
        return ((grid * self.side + row) * self.side + column) * self.side + digit

    def clauses(self, clues: Digits, blocked: Digits | None) -> Iterator[list[int]]:
        """A formula whose models are the solutions, less the blocked one."""
        digits = range(1, self.side + 1)
        groups = [[self.variable(cell, digit) for digit in digits] for cell in self.cells]
        groups += [[self.variable(c, d) for c in house] for house in self.houses() for d in digits]
        for exactly_one in groups:
            yield exactly_one
            yield from ([-one, -other] for one, other in combinations(exactly_one, 2))
        for twins, digit in product(self.twins(), digits):
            yield [-self.variable(cell, digit) for cell in twins]
        yield from ([self.variable(*clue)] for clue in clues.items())
        if blocked:
            yield [-self.variable(*entry) for entry in blocked.items()]

    def path(self, name: str | None) -> Path:
        require(name and ".." not in name and name[0] != "/", f"a file is named {name!r}")
        return self.folder.absolute() / str(name)

    def read_digits(self, name: str) -> Digits:
        rows = [line.split(",") for line in self.path(name).read_text().splitlines()]
        widths = [len(row) for row in rows]
        require(widths == [self.side] * self.side * self.grids, f"{name} has another shape")
        digits = [int(text) for row in rows for text in row]
        require(all(0 <= digit <= self.side for digit in digits), f"{name} has a bad digit")
        return {cell: digit for cell, digit in zip(self.cells, digits, strict=True) if digit}

    def read_solution(self, name: str, clues: Digits) -> Digits:
        digits = self.read_digits(name)
        require(len(digits) == len(self.cells), f"{name} has a hole")
        for group in [*self.houses(), *self.twins()]:
            require(len({digits[cell] for cell in group}) == len(group), f"{name} breaks a rule")
        require(clues.items() <= digits.items(), f"{name} does not keep the clues")
        return digits

    def check_refutation(self, names: Json, clues: Digits, blocked: Digits | None) -> None:
        """Confirms that these clues have no solution, or none but the blocked one."""
        variables = len(self.cells) * self.side
        formula = self.read_formula(names["formula"], variables, self.clauses(clues, blocked))
        check_proof(variables, formula, self.path(names["proof"]))

    def read_formula(self, name: str, variables: int, wanted: Iterable[list[int]]) -> list[Clause]:
        """The clauses of a file, which must be exactly the wanted ones."""
        missing = {tuple(sorted(clause)) for clause in wanted}
        size, formula = (variables, len(missing)), []
        with self.path(name).open("rb") as lines:
            first = next((line for line in lines if not COMMENT.fullmatch(line)), b"")
            header = HEADER.fullmatch(first)
            require(header and tuple(map(int, header.groups())) == size, f"{name}: wrong header")
            for line in lines:
                literals = line.split()[:-1] if CLAUSE.fullmatch(line) else []
                clause = tuple(sorted(map(int, literals)))
                if clause not in missing:
                    raise Rejected(f"{name} has a clause that is not the puzzle's: {line[:60]!r}")
                missing.remove(clause)
                formula.append(clause)
        require(not missing, f"{name} lacks clauses of the puzzle")
        return formula


def text_steps(proof: BinaryIO) -> Iterator[Step]:
    deletes = False
    clause: list[int] = []
    for number, line in enumerate(proof, 1):
        for word in line.split():
            if word.startswith((b"c", b"%", b"o")):  # A comment, or a solver's heading.
                break
            if word == b"d" and not deletes and not clause:
                deletes = True
            elif not LITERAL.fullmatch(word):
                raise Rejected(f"line {number} of a proof is not in the DRAT format")
            elif literal := int(word):
                clause.append(literal)
            else:
                yield deletes, tuple(clause)
                deletes, clause = False, []


def binary_steps(proof: BinaryIO) -> Iterator[Step]:
    """A step is `a` or `d`, literals in groups of seven bits with the sign lowest, and a 0."""
    while kind := proof.read(1):
        require(kind in b"ad", "a binary proof is not in the DRAT format")
        clause, code, shift = [], 0, 0
        while (byte := proof.read(1)) != b"\0":
            if not byte:
                return
            code, shift = code | (byte[0] & 0x7F) << shift, shift + 7
            require(shift <= 35, "a binary proof has too long a literal")
            if byte[0] < 0x80:
                require(code > 1, "a binary proof has the variable 0")
                clause.append(-(code >> 1) if code & 1 else code >> 1)
                code = shift = 0
        yield kind == b"d", tuple(clause)


def clean_proof(proof: BinaryIO, variables: int) -> Iterator[str]:
    """The steps up to the empty clause, as plain text."""
    start = proof.read(SNIFFED_BYTES)
    proof.seek(0)
    is_binary = start[:1] in (b"a", b"d") and b"\0" in start
    added: dict[int, int] = {}  # A checker takes memory for every number up to the highest.

    def renumbered(literal: int) -> int:
        if abs(literal) <= variables:
            return literal
        variable = added.setdefault(abs(literal), variables + len(added) + 1)
        return variable if literal > 0 else -variable

    for deletes, clause in binary_steps(proof) if is_binary else text_steps(proof):
        if clause:
            yield ("d " if deletes else "") + dimacs_line(map(renumbered, clause))
        elif not deletes:
            yield dimacs_line(clause)
            return


def dimacs_line(clause: Iterable[int]) -> str:
    return " ".join([*map(str, clause), "0\n"])


def check_proof(variables: int, formula: list[Clause], proof: Path) -> None:
    require(proof.is_file(), f"{proof.name} is missing")
    found = ((name, program) for name in CHECKERS if (program := shutil.which(name)))
    checker, program = next(found, ("", ""))
    if not checker:
        raise Undecided("neither rate nor drat-trim is on PATH")
    try:
        with TemporaryDirectory() as folder, proof.open("rb") as steps:
            with Path(folder, FORMULA).open("w") as copy:
                copy.write(f"p cnf {variables} {len(formula)}\n")
                copy.writelines(map(dimacs_line, formula))
            with Path(folder, PROOF).open("w") as copy:
                copy.writelines(clean_proof(steps, variables))
            command = [os.path.abspath(program), *CHECKERS[checker]]
            done = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    except OSError as cause:
        raise Undecided(f"{checker} could not be run: {cause}") from cause
    lines, status = done.stdout.splitlines(), done.returncode
    verdicts = [line for line in lines if line.startswith(b"s ")]
    require((verdicts, status) != ([b"s NOT VERIFIED"], 1), f"{checker} rejects {proof.name}")
    # Some versions of drat-trim exit with 1 after a refutation that they call trivial.
    is_success = status == 0 or (status == 1 and b"c trivial UNSAT" in lines)
    if verdicts != [b"s VERIFIED"] or not is_success:
        ending = f"signal {-status}" if status < 0 else f"exit status {status}"
        raise Undecided(f"{checker} reached no verdict on {proof.name}, and ended with {ending}")


def cell_of(entry: Json) -> Cell:
    return entry["grid"] - 1, entry["row"] - 1, entry["column"] - 1


def without(clues: Digits, cell: Cell) -> Digits:
    require(cell in clues, "a cell without a clue is listed as a clue")
    return {other: digit for other, digit in clues.items() if other != cell}


def check_clues(certificate: Certificate, manifest: Json, clues: Digits, solution: Digits) -> str:
    """Tells `maximal` from `unique`, for a puzzle that has one solution."""
    listed = [(cell_of(entry), entry["digit"]) for entry in manifest["clues"]]
    require(listed == list(clues.items()), "the list of clues is not the puzzle's")
    needed = [entry for entry in manifest["clues"] if entry["witness"] is not None]
    for entry in needed:
        witness = certificate.read_solution(entry["witness"], without(clues, cell_of(entry)))
        require(witness != solution, f"{entry['witness']} is no second solution")
    if manifest["verdict"] == "maximal":
        require(len(needed) == len(clues), "a clue has no witness")
        return "has one solution, and needs every clue"
    require(len(needed) < len(clues), "every clue is needed, so the puzzle is maximal")
    if "spare_clue" not in manifest:
        return "has one solution (this older certificate has no proof that a clue can go)"
    spare = manifest["spare_clue"]
    require(spare, "no clue is shown to be spare")
    certificate.check_refutation(spare, without(clues, cell_of(spare)), solution)
    return "has one solution, and a clue that can go"


def check(folder: Path) -> str:
    """Says what the certificate shows."""
    manifest = json.loads((folder / "certificate.json").read_text())
    if (manifest["format"], manifest["version"]) != ("sudoku-pair-certificate", 1):
        raise Undecided("this script reads certificates of format 1 only")
    certificate = Certificate(folder, manifest["k"], manifest["grids"], manifest["diagonal"])
    require(manifest["puzzle"] == "puzzle.csv", "the puzzle is not puzzle.csv")
    verdict, clues = manifest["verdict"], certificate.read_digits("puzzle.csv")
    require(verdict in ("none", "multiple", "unique", "maximal"), "there is no such verdict")
    if verdict == "none":
        certificate.check_refutation(manifest, clues, None)
        finding = "has no solution"
    elif verdict == "multiple":
        names = manifest["solution"], manifest["second_solution"]
        first, second = (certificate.read_solution(name, clues) for name in names)
        require(first != second, "the two solutions are the same")
        finding = "has several solutions"
    else:
        solution = certificate.read_solution(manifest["solution"], clues)
        certificate.check_refutation(manifest, clues, solution)
        finding = check_clues(certificate, manifest, clues, solution)
    shape = f"{certificate.side}x{certificate.side} {'pair' if certificate.twins() else 'grid'}"
    rule = "diagonal " if certificate.diagonal else ""
    return f"{verdict}: the {rule}{shape} in puzzle.csv {finding}"


def judge(folder: Path) -> tuple[int, str]:
    """The exit status, and what to print."""
    try:
        return 0, f"VERIFIED {check(folder)}"
    except Undecided as cause:
        return 2, f"NOT CHECKED: {cause}"
    except MemoryError:
        return 2, "NOT CHECKED: out of memory"
    except Rejected as fault:
        return 1, f"REJECTED: {fault}"
    except (OSError, ValueError, LookupError, TypeError, RecursionError) as fault:
        return 1, f"REJECTED: a file is missing or malformed: {type(fault).__name__}: {fault}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", metavar="DIR", type=Path)
    status, finding = judge(parser.parse_args().folder)
    # Always one line, or a file's name could pass for a finding.
    print("".join(letter if letter.isprintable() else "?" for letter in finding))
    return status


if __name__ == "__main__":
    sys.exit(main())
