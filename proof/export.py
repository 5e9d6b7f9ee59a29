"""Writes a pointwise certificate of cclp as Coq files that check it.

    export.py CERTIFICATE FOLDER SHARES [RATIO]

Nothing here is trusted. The last file states the ratio and the rule, and Coq proves that statement.
"""

import ast
import json
import math
import operator
import re
import sys
from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

OPERATORS: dict[type, Callable[[Fraction, Fraction], Fraction]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
PIECE = re.compile(r"(plus-in|plus-out|minus)\s+([\[(])(.+?),(.+?)[\])]\s+(.+)")
KERNELS = ("covariance_dual", "frequency_dual")
CURVES = {"plus": ("plus-in", "plus-out"), "minus": ("minus", "minus")}

Quadratic = tuple[Fraction, Fraction, Fraction]


class Unfit(Exception):
    """The certificate is not of the kind that the checker in Coq takes."""


class Piece(NamedTuple):
    end: Fraction
    formula: str


class Rule:
    """The curves of a rule with a shared draw."""

    def __init__(self, lines: list[str]) -> None:
        self.parameters: dict[str, Fraction] = {}
        self.curves: dict[str, list[Piece]] = {"plus-in": [], "plus-out": [], "minus": []}
        if "draw shared" not in lines:
            raise Unfit("its rule has no shared draw")
        for line in lines:
            if line.startswith("param"):
                _, name, value = line.split()
                self.parameters[name] = Fraction(value)
            elif match := PIECE.fullmatch(line):
                kind, bracket, start, end, formula = match.groups()
                if bracket == "[" and self.evaluate(start) > 0:
                    raise Unfit(f"only the first piece of a curve may hold its left end: {line}")
                self.curves[kind].append(Piece(self.evaluate(end), formula))

    def evaluate(self, formula: str, x: Fraction = Fraction(0)) -> Fraction:
        source = formula.strip().replace("^", "**")
        names = {**self.parameters, "x": x, "y": 1 - x}

        def value(node: ast.expr) -> Fraction:
            if isinstance(node, ast.BinOp):
                return OPERATORS[type(node.op)](value(node.left), value(node.right))
            if isinstance(node, ast.UnaryOp):
                return value(node.operand) * (-1 if isinstance(node.op, ast.USub) else 1)
            text = source[node.col_offset : node.end_col_offset]
            return names[text] if text in names else Fraction(text)

        return value(ast.parse(source, mode="eval").body)

    def ends(self, kind: str, start: Fraction, end: Fraction) -> tuple[Fraction, Fraction]:
        """A curve's values at both ends of a segment, on which it must be straight."""
        formula = next(piece.formula for piece in self.curves[kind] if end <= piece.end)
        values = [self.evaluate(formula, start + (end - start) * i / 9) for i in range(10)]
        if len({after - before for before, after in pairwise(values)}) > 1:
            raise Unfit(f"its rule is not piecewise linear: {formula}")
        return values[0], values[-1]


def restrict(row: list[str], start: Fraction, end: Fraction) -> Quadratic:
    """The Bernstein coefficients of degree 2 on a part of [0, 1]."""
    if len(row) > 3:
        raise Unfit("its kernels are not piecewise quadratic")
    first, last = Fraction(row[0]), Fraction(row[-1])
    middle = Fraction(row[1]) if len(row) == 3 else (first + last) / 2

    def blossom(s: Fraction, t: Fraction) -> Fraction:
        return first * (1 - s) * (1 - t) + middle * (s + t - 2 * s * t) + last * s * t

    return blossom(start, start), blossom(start, end), blossom(end, end)


def functions_of(certificate: dict[str, Any], key: str) -> list[dict[str, list[list[str]]]]:
    kernel = certificate.get(key, {"matrix": [], "functions": []})
    for i, row in enumerate(kernel["matrix"]):
        if any(Fraction(entry) != (i == j) for j, entry in enumerate(row)):
            raise Unfit(f"the matrix of {key} is not the identity")
    return list(kernel["functions"])


def number(value: Fraction) -> str:
    """A decimal where there is one, since people read the rule."""
    for places in range(13):
        if (scaled := value * 10**places).denominator == 1:
            digits = f"{abs(scaled.numerator):0{places + 1}}"
            whole, rest = digits[: len(digits) - places], digits[len(digits) - places :]
            return "-" * (value < 0) + whole + "." * bool(rest) + rest
    return f"{value.numerator} # {value.denominator}"


def numbers(*values: Fraction) -> str:
    return f"({', '.join(map(number, values))})"


def quadratics(pieces: list[Quadratic]) -> str:
    """With one denominator, which spares the checker most of its divisors."""
    bottom = math.lcm(*(value.denominator for piece in pieces for value in piece))
    rows = (", ".join(f"{value * bottom} # {bottom}" for value in piece) for piece in pieces)
    return f"[{'; '.join(f'({row})' for row in rows)}]"


def segments_of(
    certificate: dict[str, Any], rule: Rule, sign: str
) -> list[tuple[Fraction, Fraction]]:
    knots = {Fraction(x) for x in certificate["grid"][sign]}
    knots |= {piece.end for kind in CURVES[sign] for piece in rule.curves[kind]}
    return list(pairwise(sorted(knots)))


def segment_text(
    certificate: dict[str, Any], rule: Rule, sign: str, start: Fraction, end: Fraction
) -> str:
    grid = [Fraction(x) for x in certificate["grid"][sign]]
    interval = max(i for i, x in enumerate(grid) if x <= start)
    part = [(x - grid[interval]) / (grid[interval + 1] - grid[interval]) for x in (start, end)]
    fields = [f"({number(start)})", f"({number(end)})"]
    fields += [numbers(*rule.ends(kind, start, end)) for kind in CURVES[sign]]
    for key in KERNELS:
        functions = functions_of(certificate, key)
        fields.append(quadratics([restrict(f[sign][interval], *part) for f in functions]))
    return "Build_segment " + " ".join(fields)


def coq_files(certificate: dict[str, Any], shares: int) -> dict[str, str]:
    if certificate.get("format") != "cclp-pointwise":
        raise Unfit("it is not a pointwise certificate")
    rule, ratio = Rule(certificate["rule"]), number(Fraction(certificate["alpha"]))
    rank = max(len(functions_of(certificate, key)) for key in KERNELS)
    data = f"Definition data := Build_certificate ({ratio}) {rank}"
    curves = {}
    for sign, kinds in CURVES.items():
        segments = segments_of(certificate, rule, sign)
        data += (
            "\n[" + ";\n".join(segment_text(certificate, rule, sign, *s) for s in segments) + "]"
        )
        for kind in kinds:
            pieces = "; ".join(numbers(*s, *rule.ends(kind, *s)) for s in segments)
            curves[kind] = f"{kind.replace('-', '_')} := curve [{pieces}]"
    by_computing = "Proof. vm_cast_no_check (eq_refl true). Qed.\n"
    files = {
        "Data": f"From Cclp Require Export Checker.\n{data}.\n"
        f"Lemma pairs_pass : check_pairs data = true.\n{by_computing}"
    }
    for share in range(shares):
        files[f"Share{share}"] = (
            "From Checked Require Import Data.\n"
            f"Lemma passes : check_share data {shares} {share} = true.\n{by_computing}"
        )
    all_pass = "".join(f"(Forall_cons _ Share{share}.passes " for share in range(shares))
    files["Ratio"] = (
        f"From Checked Require Data {' '.join(f'Share{share}' for share in range(shares))}.\n"
        "From Cclp Require Import Statement.\n"
        f"Definition checked_rule := {{| {'; '.join(curves.values())} |}}.\n"
        f"Theorem ratio : has_ratio ({ratio}) checked_rule.\n"
        f"Proof. exact (Checker.checked_certificate_has_ratio Data.data {shares} Data.pairs_pass\n"
        f"  (Nat.neq_succ_0 _) {all_pass}(Forall_nil _){')' * shares}). Qed.\n"
        "Print checked_rule.\nCheck ratio.\nPrint Assumptions ratio.\n"
    )
    return files


def main(path: str, folder: str, shares: str, ratio: str | None = None) -> None:
    try:
        certificate = json.loads(Path(path).read_text(encoding="utf-8"))
        certificate["alpha"] = ratio or certificate["alpha"]
        files = coq_files(certificate, int(shares))
    except (Unfit, OSError, ValueError, KeyError) as error:
        sys.exit(f"{path}: cannot be checked in Coq: {error}")
    for name, text in files.items():
        Path(folder, f"{name}.v").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
