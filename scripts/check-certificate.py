#!/usr/bin/env python3
"""Checks a certificate of `sp check`, or the labels of an `sp suite`, without trusting sp.

It needs the standard library, and for DRAT proofs rate or drat-trim on PATH. The exit status is 0
if the verdict or the labels follow from the evidence, 1 if not, and 2 if that could not be told.

A checker can be misled by a comment or a file's name, so it gets only files that this script wrote.
"""

import argparse
import bz2
import csv
import gzip
import hashlib
import json
import lzma
import os
import re
import shutil
import struct
import subprocess
import sys
import zlib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import reduce
from itertools import chain, combinations, count, pairwise, product
from math import isqrt
from operator import or_
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, BinaryIO

FORMULA, PROOF = "formula.cnf", "proof.drat"
CHECKERS = {
    "rate": ["--skip-unit-deletions", FORMULA, PROOF],
    "drat-trim": [FORMULA, PROOF, "-t", str(2**31 - 1)],  # Or else it has a time limit.
}
COMMENT = re.compile(rb"c( [ -~]*)?\n")
HEADER = re.compile(rb"p cnf (\d+) (\d+)\n")
CLAUSE = re.compile(rb"(-?[1-9]\d* )+0\n")
LITERAL = re.compile(rb"-?\d{1,10}")
SNIFFED_BYTES = 1 << 20
OPENERS: dict[str, Callable[..., Any]] = {
    ".xz": lzma.open,
    ".lzma": lzma.open,
    ".gz": gzip.open,
    ".bz2": bz2.open,
}
# The files that `sp bench` runs. It finds their labels by the first group.
FORMULA_NAME = re.compile(r"([^.].*)\.(cnf|CNF|dimacs)(\.(xz|lzma|gz|bz2|zst))?", re.DOTALL)
LABELS = {"satisfiable": "sat", "unsatisfiable": "unsat"}
UNREADABLE = (OSError, EOFError, lzma.LZMAError, zlib.error, struct.error, csv.Error)
HOUSES = ("rows", "columns", "boxes", "diagonals")
# The kinds of suite whose labels rest on how they were made, and on no file.
WITHOUT_EVIDENCE = ("uniqueness", "conflict")

Clause = tuple[int, ...]
Step = tuple[bool, Clause]  # Whether a proof deletes the clause, or else adds it.
Cell = tuple[int, int, int]  # Grid, row and column, counted from 0.
Digits = dict[Cell, int]  # A hole has no entry.
Candidate = tuple[Cell, int]  # A digit in a cell.
Constraint = tuple[str, int, int, int]  # As the file of weights names it.
Place = tuple[str, int, int]  # A constraint without its digit.
Formula = tuple[int, set[Clause]]  # The number of variables, and the clauses, each sorted.
Json = dict[str, Any]


class Rejected(Exception):
    """The evidence does not show what it should."""


class Undecided(Exception):
    """The evidence could not be judged."""


def require(condition: object, fault: str) -> None:
    if not condition:
        raise Rejected(fault)


@dataclass
class Rules:
    box: list[int]  # Its rows and columns.
    grids: int
    diagonal: bool

    def __post_init__(self) -> None:
        self.height, self.width = self.box
        self.side = self.height * self.width
        require(min(self.box) > 0 and self.side in range(401), "there are no such boxes")
        require(self.grids in (1, 2), "a puzzle has one grid or two")
        self.cells = list(product(range(self.grids), range(self.side), range(self.side)))

    def met_by(self, candidate: Candidate) -> Iterator[Constraint]:
        """A solution meets each constraint exactly once, and those of "pairs" at most once."""
        (grid, row, column), digit = candidate
        yield "cells", grid + 1, row + 1, column + 1
        yield "rows", grid + 1, row + 1, digit
        yield "columns", grid + 1, column + 1, digit
        yield "boxes", grid + 1, row // self.height * self.height + column // self.width + 1, digit
        if self.diagonal and row == column:
            yield "diagonals", grid + 1, 1, digit
        if self.diagonal and row + column == self.side - 1:
            yield "diagonals", grid + 1, 2, digit
        if self.grids == 2:
            yield "pairs", row + 1, column + 1, digit

    def members(self, candidates: Iterable[Candidate]) -> dict[Constraint, list[Candidate]]:
        """Each constraint that these candidates meet, with those that do."""
        members = defaultdict(list)
        for candidate in candidates:
            for constraint in self.met_by(candidate):
                members[constraint].append(candidate)
        return members

    def is_constraint(self, constraint: Constraint) -> bool:
        kind, first, second, third = constraint
        firsts = {"pairs": self.side * (self.grids - 1)}.get(kind, self.grids)
        seconds = 2 * self.diagonal if kind == "diagonals" else self.side
        limits = zip((first, second, third), (firsts, seconds, self.side), strict=True)
        return all(number in range(1, limit + 1) for number, limit in limits)

    def digits_met(self, clues: Digits) -> dict[Place, int] | None:
        """The digits in each house and in each two twin cells, as bits. None if one repeats."""
        met: dict[Place, int] = defaultdict(int)
        for kind, first, second, digit in chain.from_iterable(map(self.met_by, clues.items())):
            if kind != "cells":
                if met[kind, first, second] >> digit & 1:
                    return None
                met[kind, first, second] |= 1 << digit
        return met

    def beside_clues(self, clues: Digits) -> list[Candidate]:
        """The digits for holes that share no constraint with a clue."""
        met, candidates = self.digits_met(clues), list[Candidate]()
        if met is None:
            return []
        for cell in (cell for cell in self.cells if cell not in clues):
            taken = reduce(or_, (met.get(place[:3], 0) for place in self.met_by((cell, 0))))
            candidates += [(cell, d) for d in range(1, self.side + 1) if not taken >> d & 1]
        return candidates

    def after_singles(self, clues: Digits) -> list[Candidate] | None:
        """What holes keep on placing each constraint's last candidate. None if one has none."""
        exact = self.grids * self.side * (4 * self.side + 2 * self.diagonal)
        exact -= sum(met[0] != "pairs" for clue in clues.items() for met in self.met_by(clue))
        left = self.beside_clues(clues)
        has_clash = self.digits_met(clues) is None
        while not has_clash:
            groups = [group for met, group in self.members(left).items() if met[0] != "pairs"]
            if len(groups) < exact:
                break
            taken = self.members({group[0] for group in groups if len(group) == 1})
            kept = [c for c in left if all(taken.get(met, [c]) == [c] for met in self.met_by(c))]
            if kept == left:
                return left
            left = kept
        return None

    def check_weights(self, file: Json, clues: Digits) -> None:
        """A solution would weigh the total of the weights. Confirms that none can."""
        if (file["format"], file["version"]) != ("sudoku-pair-weights", 1):
            raise Undecided("this script reads weights of format 1 only")
        kinds, modulus = ("cells", *HOUSES, "pairs"), file["modulus"]
        listed = [((kind, a, b, c), weight) for kind in kinds for a, b, c, weight in file[kind]]
        weights = dict(listed)
        require(len(weights) == len(listed), "a constraint has two weights")
        require(
            all(map(self.is_constraint, weights)), "a weight is for no constraint of the puzzle"
        )
        require(all(type(weight) is int for weight in weights.values()), "a weight is not whole")
        left = chain(clues.items(), self.after_singles(clues) or self.beside_clues(clues))
        sums = {sum(weights.get(met, 0) for met in self.met_by(candidate)) for candidate in left}
        pairs = {weight for (kind, *_), weight in weights.items() if kind == "pairs"}
        total = sum(weights.values())
        if modulus is None:
            require(all(weight <= 0 for weight in pairs), "the pair rule weighs over 0")
            require(all(weight <= 0 for weight in sums), "a candidate weighs over 0")
            require(total > 0, "the total of the weights is not over 0")
        else:
            require(type(modulus) is int and modulus > 1, "the modulus is no whole number over 1")
            require(pairs <= {0}, "the pair rule has a weight, which a modulus does not allow")
            fault = f"a candidate weighs no multiple of {modulus}"
            require(all(weight % modulus == 0 for weight in sums), fault)
            require(total % modulus != 0, f"the total of the weights is a multiple of {modulus}")


@dataclass
class Encoder:
    """Makes a formula whose models are the solutions, with the options of `sp encode`."""

    rules: Rules
    encoding: str = "extended"
    amo: str = "pairwise"
    reduce: bool = False
    variables: int = 0
    # The groups so far that each variable is in.
    groups: dict[int, set[Constraint]] = field(default_factory=lambda: defaultdict(set))

    def formula(self, clues: Digits, blocked: Digits | None) -> Formula:
        require(self.encoding in ("extended", "minimal", "dual"), "there is no such encoding")
        clauses = {tuple(sorted(clause)) for clause in self.clauses(clues, blocked)}
        return self.variables, clauses

    def clauses(self, clues: Digits, blocked: Digits | None) -> Iterator[list[int]]:
        if self.reduce:
            left = self.rules.after_singles(clues)
            choices = Counter(cell for cell, _ in left or [])
            candidates = [(cell, digit) for cell, digit in left or [] if choices[cell] > 1]
            if not candidates:  # One variable states the answer.
                self.variables = 1
                yield from [[1]] if left is not None and not blocked else [[1], [-1]]
                return
        else:
            candidates = list(product(self.rules.cells, range(1, self.rules.side + 1)))
        number = dict(zip(candidates, count(1)))
        self.variables = len(number)
        yield from ([number[clue]] for clue in clues.items() if clue in number)
        if blocked:
            yield [-number[entry] for entry in blocked.items() if entry in number]
        members, seen = self.rules.members(candidates), set()
        for constraint in sorted(members, key=order_of_writing):
            kind, group = constraint[0], [number[member] for member in members[constraint]]
            # A side that a weak encoding leaves out follows from the others, by counting.
            has_least = self.encoding != ("dual" if kind == "cells" else "minimal")
            has_most = self.encoding != ("minimal" if kind == "cells" else "dual")
            if kind == "pairs":
                yield from self.each_pair(group)
            elif (kind == "cells", *group) not in seen:
                seen.add((kind == "cells", *group))
                yield from [group] if has_least else []
                yield from self.at_most_one(group) if has_most else []
                for variable in group if has_most else []:
                    self.groups[variable].add(constraint)

    def helpers(self, number: int) -> list[int]:
        self.variables += number
        return list(range(self.variables - number + 1, self.variables + 1))

    def each_pair(self, group: list[int]) -> Iterator[list[int]]:
        """Two variables of an earlier group exclude each other already."""
        pairs = combinations(group, 2)
        return ([-a, -b] for a, b in pairs if self.groups[a].isdisjoint(self.groups[b]))

    def at_most_one(self, group: list[int]) -> Iterator[list[int]]:
        if self.amo == "pairwise" or len(group) <= 3:
            yield from self.each_pair(group)
        elif self.amo == "sequential":  # A helper is true if a member so far is.
            so_far = self.helpers(len(group) - 1)
            yield from ([-member, helper] for member, helper in zip(group, so_far, strict=False))
            yield from ([-one, other] for one, other in pairwise(so_far))
            yield from ([-helper, -later] for helper, later in zip(so_far, group[1:], strict=True))
        elif self.amo == "commander":  # A helper is true if one of its three is.
            commanders = []
            for part in (group[start : start + 3] for start in range(0, len(group), 3)):
                commanders += self.helpers(1) if len(part) > 1 else part
                if len(part) > 1:
                    yield from self.each_pair(part)
                    yield from ([-member, commanders[-1]] for member in part)
                    yield [-commanders[-1], *part]
            yield from self.at_most_one(commanders)
        else:  # The members stand in a rectangle, with a helper for each row and column.
            require(self.amo == "product", "there is no such way to write at-most-one")
            width = isqrt(len(group) - 1) + 1
            rows, columns = self.helpers(-(-len(group) // width)), self.helpers(width)
            for index, member in enumerate(group):
                yield from ([-member, rows[index // width]], [-member, columns[index % width]])
            yield from self.at_most_one(rows)
            yield from self.at_most_one(columns)


def order_of_writing(constraint: Constraint) -> tuple[int, ...]:
    """It numbers the helpers: the cells, each grid's houses, and the pair rule."""
    kind, grid, *rest = constraint
    if kind in HOUSES:
        return 1, grid, HOUSES.index(kind), *rest
    return (0 if kind == "cells" else 2), grid, *rest


def random_numbers(seed: int) -> Iterator[int]:
    """The 64-bit numbers of ChaCha8. Any others would give a formula with the same answer."""
    key = b"expand 32-byte k" + struct.pack("<4Q", seed, 0, 0, 0)
    lanes = [[4 * j + (i + j * slant) % 4 for j in range(4)] for slant in (0, 1) for i in range(4)]
    for block in count():
        start = struct.unpack("<16I", key + struct.pack("<2Q", block, 0))
        x = list(start)
        for a, b, c, d in lanes * 4:
            for p, q, r, turn in (a, b, d, 16), (c, d, b, 12), (a, b, d, 8), (c, d, b, 7):
                x[p] = (x[p] + x[q]) % 2**32
                x[r] = ((x[r] ^ x[p]) << turn | (x[r] ^ x[p]) >> (32 - turn)) % 2**32
        words = [(one + other) % 2**32 for one, other in zip(start, x, strict=True)]
        yield from struct.unpack("<8Q", struct.pack("<16I", *words))


def shuffled(formula: Formula, seed: int) -> Formula:
    """With the variables and their signs permuted, as by `--shuffle`."""
    (variables, clauses), numbers = formula, random_numbers(seed)
    names = list(range(1, variables + 1))
    for last in range(variables - 1, 0, -1):
        other = next(numbers) * (last + 1) >> 64
        names[last], names[other] = names[other], names[last]
    names = [name if next(numbers) >> 63 else -name for name in names]
    new = {sign * old: sign * name for old, name in enumerate(names, 1) for sign in (1, -1)}
    return variables, {tuple(sorted(new[literal] for literal in clause)) for clause in clauses}


@dataclass
class Certificate(Rules):
    """The files in a folder, for puzzles of one shape."""

    folder: Path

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
        require(self.digits_met(digits) is not None, f"{name} breaks a rule")
        require(clues.items() <= digits.items(), f"{name} does not keep the clues")
        return digits

    def check_refutation(self, names: Json, clues: Digits, blocked: Digits | None) -> None:
        """Confirms that these clues have no solution, or none but the blocked one."""
        variables, wanted = Encoder(self).formula(clues, blocked)
        formula, _ = self.read_formula(names["formula"], (variables, wanted))
        check_proof(variables, formula, self.path(names["proof"]))

    def read_formula(self, name: str, wanted: Formula) -> tuple[list[Clause], str]:
        """The clauses of a file, which must be exactly the wanted ones, and their GBD hash."""
        variables, missing = wanted
        size, formula = (variables, len(missing)), list[Clause]()
        digest, path = hashlib.md5(usedforsecurity=False), self.path(name)
        if path.suffix == ".zst":
            raise Undecided(f"{name}: this script reads no zstd")
        with OPENERS.get(path.suffix, open)(path, "rb") as lines:
            first = next((line for line in lines if not COMMENT.fullmatch(line)), b"")
            header = HEADER.fullmatch(first)
            require(header and tuple(map(int, header.groups())) == size, f"{name}: wrong header")
            for line in lines:
                literals = line.split()[:-1] if CLAUSE.fullmatch(line) else []
                clause = tuple(sorted(map(int, literals)))
                if clause not in missing:
                    raise Rejected(f"{name} has a clause that is not the puzzle's: {line[:60]!r}")
                missing.remove(clause)
                digest.update(b" " + line[:-1] if formula else line[:-1])
                formula.append(clause)
        require(not missing, f"{name} lacks clauses of the puzzle")
        return formula, digest.hexdigest()

    def read_json(self, name: str) -> Json:
        return dict(json.loads(self.path(name).read_text()))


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


def box_of(entry: Json) -> list[int]:
    return [entry["k"]] * 2 if "k" in entry else list(entry["box"])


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


def check_certificate(folder: Path) -> str:
    """Says what the certificate shows."""
    manifest = json.loads((folder / "certificate.json").read_text())
    if manifest["format"] != "sudoku-pair-certificate" or manifest["version"] not in (1, 2, 3):
        raise Undecided("this script reads certificates of formats 1 to 3 only")
    certificate = Certificate(box_of(manifest), manifest["grids"], manifest["diagonal"], folder)
    require(manifest["puzzle"] == "puzzle.csv", "the puzzle is not puzzle.csv")
    verdict, clues = manifest["verdict"], certificate.read_digits("puzzle.csv")
    require(verdict in ("none", "multiple", "unique", "maximal"), "there is no such verdict")
    if verdict == "none" and manifest.get("weights"):
        certificate.check_weights(certificate.read_json(manifest["weights"]), clues)
        finding = "has no solution, by its weights"
    elif verdict == "none":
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
    shape = f"{certificate.side}x{certificate.side} {'pair' if certificate.grids == 2 else 'grid'}"
    shape += "" if "k" in manifest else f" with {certificate.height}x{certificate.width} boxes"
    rule = "diagonal " if certificate.diagonal else ""
    return f"{verdict}: the {rule}{shape} in puzzle.csv {finding}"


def check_label(entry: Json, file: str, folder: Path) -> bool:
    """Confirms that a formula of a suite encodes its puzzle. False if its label has no evidence."""
    files = Certificate(box_of(entry), entry["grids"], entry["diagonal"], folder)
    clues, blocked = files.read_digits(entry["puzzle"]), None
    require(entry["result"] in ("sat", "unsat"), "there is no such label")
    has_evidence = entry["result"] == "sat" or entry["kind"] not in WITHOUT_EVIDENCE
    if entry["result"] == "sat":
        files.read_solution(entry["solution"], clues)
    elif has_evidence:
        files.check_weights(files.read_json(entry["weights"]), clues)
    elif entry["kind"] == "uniqueness":
        blocked = files.read_solution(entry["solution"], clues)
    encoder = Encoder(files, entry["encoding"], entry["amo"], entry["reduce"])
    formula = encoder.formula(clues, blocked)
    if entry["shuffle"] is not None:
        formula = shuffled(formula, entry["shuffle"])
    _, digest = files.read_formula(file, formula)
    require(digest == entry["hash"], "its hash is not the one listed")
    # No file shows how many models there are.
    return has_evidence and "count" not in entry


def stem(file: str) -> str:
    match = FORMULA_NAME.fullmatch(file)
    return match[1] if match else file


def formulas_in(folder: Path) -> Iterator[Path]:
    """As `sp bench` finds them: at any depth, but not hidden or behind a link to a folder."""
    for path in sorted(folder.iterdir()):
        if path.is_dir() and not path.is_symlink():
            yield from [] if path.name.startswith(".") else formulas_in(path)
        elif FORMULA_NAME.fullmatch(path.name):
            yield path


def read_table(path: Path) -> list[dict[str, str]]:
    """The rows of a meta.csv, by the names in its header, under the first separator that fits."""
    lines = [line for line in re.split("[\r\n]", path.read_text("utf-8-sig")) if line.strip()]

    def fields(line: str, separator: str) -> list[str]:
        line = line.replace("\t", " ") if separator == " " else line
        values = map(str.strip, next(csv.reader([line], delimiter=separator)))
        return [value for value in values if value or separator != " "]

    for separator in ",;\t ":
        names = [name.lower() for name in fields(lines[0], separator)]
        if {"filename", "result"} <= set(names):
            require(len(set(names)) == len(names), "meta.csv has two columns of one name")
            return [dict(zip(names, fields(line, separator), strict=False)) for line in lines[1:]]
    raise Rejected("meta.csv lacks the columns filename and result")


def check_suite(folder: Path) -> str:
    """Says what a suite's folder shows."""
    text = (folder / "manifest.json").read_text("utf-8")
    manifest = json.loads(text)
    if manifest["format"] != "sudoku-pair-suite" or manifest["version"] not in (1, 2, 3, 4):
        raise Undecided("this script reads suites of formats 1 to 4 only")
    require(manifest["format"] in text, "sp would not take manifest.json for a suite's")
    entries, unproven = manifest["instances"], []
    require(entries, "the suite has no formulas")
    hashes, files = {stem(entry["file"]): entry["hash"] for entry in entries}, defaultdict(list)
    for path in formulas_in(folder):
        is_listed = path.parent == folder and stem(path.name) in hashes
        require(is_listed, f"{path.relative_to(folder)} is not in manifest.json")
        files[stem(path.name)].append(path.name)
    if (folder / "meta.csv").exists():
        table = set()
        for row in read_table(folder / "meta.csv"):
            name, result = stem(row["filename"]), row["result"].lower()
            table.add((row.get("hash", hashes.get(name)), name, LABELS.get(result, result)))
        listed = {(entry["hash"], stem(entry["file"]), entry["result"]) for entry in entries}
        require(table == listed, "meta.csv and manifest.json differ")
    for entry in entries:
        try:
            require(files[stem(entry["file"])], "the file is missing, or is no formula by its name")
            have_evidence = [check_label(entry, it, folder) for it in files[stem(entry["file"])]]
            unproven += [] if all(have_evidence) else [entry["kind"]]
        except Rejected as fault:
            raise Rejected(f"{entry['file']}: {fault}") from fault
    if unproven:
        raise Undecided(
            f"each formula encodes its puzzle, but the folder has no evidence for {len(unproven)}"
            f" of the {len(entries)} labels ({', '.join(sorted(set(unproven)))})"
        )
    satisfiable = sum(entry["result"] == "sat" for entry in entries)
    labels = f"{satisfiable} sat, {len(entries) - satisfiable} unsat"
    return f"suite: each formula encodes its puzzle, and each label holds ({labels})"


def check(folder: Path) -> str:
    is_suite = (folder / "manifest.json").exists() and not (folder / "certificate.json").exists()
    return check_suite(folder) if is_suite else check_certificate(folder)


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
    except (*UNREADABLE, ValueError, LookupError, TypeError, RecursionError) as fault:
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
