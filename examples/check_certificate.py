"""A second checker of certificates, for p-median and maximal covering on a table of distances.

    python3 check_certificate.py TABLE.csv CERTIFICATE -p 5 [--radius 30] [--weights FILE]

The table has a row a client and a column a site, with their ids in its first column and row. The
weights are one number a line, and are 1 without a file. It prints the bound that is proven.

It shares no code with facloc, and computes with exact fractions. docs/certificates.md gives the
format and the mathematics.
"""

import argparse
import csv
import math
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path


def require(holds: bool, reason: str) -> None:
    if not holds:
        raise ValueError(reason)


def number(word: str) -> Fraction:
    """The exact value of the nearest double, which is what facloc reads too."""
    return Fraction(float(word))


def index(word: str, count: int) -> int:
    require(0 <= int(word) < count, f"{word} is out of range")
    return int(word)


@dataclass
class Cut:
    """The number of members served from beyond their distance, plus the open terms, is >= least."""

    members: list[tuple[int, Fraction]]
    terms: dict[int, int]
    least: int


@dataclass
class Node:
    """The plans that agree with `is_open`, a bound on their cost, and the current multipliers."""

    is_open: dict[int, bool] = field(default_factory=dict)
    bound: Fraction = Fraction(0)
    multipliers: dict[tuple[str, int], Fraction] = field(default_factory=dict)


@dataclass
class Problem:
    """The cost is weight times distance, or with a radius the weight that is not covered."""

    table: list[list[Fraction]]
    weights: list[Fraction]
    p: int
    radius: Fraction | None
    cuts: list[Cut] = field(default_factory=list)

    def add_cut(self, modulus: int, words: list[str]) -> None:
        """Sums rows 'far + open sites within the distance >= 1', divides, and rounds up."""
        members, sums, total = [], Counter[int](), 0
        for client, distance, times in (word.split(":") for word in words):
            require(0 < int(times) < modulus, "a multiple is out of range")
            members.append((index(client, len(self.table)), number(distance)))
            row, within = self.table[members[-1][0]], members[-1][1]
            sums.update({site: int(times) for site, away in enumerate(row) if away <= within})
            total += int(times)
        terms = {site: math.ceil(Fraction(value, modulus)) for site, value in sums.items()}
        self.cuts.append(Cut(members, terms, math.ceil(Fraction(total, modulus))))

    def relax(self, node: Node) -> tuple[Fraction, list[Fraction]]:
        """The Lagrangean bound of a node, and each site's reduced cost."""
        price = node.multipliers.get(("rules", 0), Fraction(0))
        value, reduced = price * self.p, [-price] * len(self.table[0])
        rebates: list[list[tuple[Fraction, Fraction]]] = [[] for _ in self.table]
        for at, cut in enumerate(self.cuts):
            if price := node.multipliers.get(("cuts", at), Fraction(0)):
                require(price > 0, "a cut has a negative multiplier")
                value += price * cut.least
                for site, coefficient in cut.terms.items():
                    reduced[site] -= price * coefficient
                for client, distance in cut.members:
                    rebates[client].append((distance, price))
        for client, (row, weight) in enumerate(zip(self.table, self.weights, strict=True)):
            paid = node.multipliers.get(("clients", client), Fraction(0))
            if self.radius is not None:
                paid = min(paid, weight - sum(price for _, price in rebates[client]))
            value += paid
            for site, distance in enumerate(row):
                if self.radius is None or distance <= self.radius:
                    cost = weight * distance if self.radius is None else Fraction(0)
                    cost -= sum(price for beyond, price in rebates[client] if distance > beyond)
                    reduced[site] -= max(paid - cost, Fraction(0))
        value += sum(cost for site, cost in enumerate(reduced) if node.is_open.get(site, cost < 0))
        return value, reduced

    def check(self, lines: Iterator[list[str]]) -> Fraction:
        """The least bound of the parts into which the certificate cuts all plans."""
        stack, ended, sites = [Node()], [], len(self.table[0])
        latest: tuple[Fraction, list[Fraction]] | None = None
        while stack:
            node = stack[-1]
            match next(lines, []):
                case ["cut", modulus, *members]:
                    self.add_cut(int(modulus), members)
                case ["set", "clients" | "rules" | "cuts" as family, *entries]:
                    at = -1
                    for position, _, value in (entry.rpartition(":") for entry in entries):
                        at = int(position) if position else at + 1
                        node.multipliers[family, at] = number(value)
                case ["bound"]:
                    latest = self.relax(node)
                    node.bound = max(node.bound, latest[0])
                case ["open" | "close" as step, *words] if latest:
                    for site in (index(word, sites) for word in words):
                        require(site not in node.is_open, f"site {site} is not free")
                        rise = latest[1][site] if step == "close" else -latest[1][site]
                        ended.append(max(node.bound, latest[0] + max(rise, Fraction(0))))
                        node.is_open[site] = step == "open"
                case ["branch", word]:
                    site, latest = index(word, sites), None
                    require(site not in node.is_open, f"site {site} is not free")
                    closed = Node(node.is_open | {site: False}, node.bound, dict(node.multipliers))
                    node.is_open[site] = True
                    stack.append(closed)
                case ["leaf"]:
                    ended.append(stack.pop().bound)
                    latest = None
                case other:
                    raise ValueError(f"expected a step of the tree, but found {other[:3]}")
        require(list(lines) == [["end"]], "the last leaf is not followed by `end` alone")
        distances = [] if self.radius is not None else [d for row in self.table for d in row]
        is_integer = all(value.denominator == 1 for value in self.weights + distances)
        cost = Fraction(math.ceil(min(ended))) if is_integer else min(ended)
        return cost if self.radius is None else sum(self.weights) - cost


def main() -> None:
    parser = argparse.ArgumentParser(description="Checks a certificate of facloc.")
    parser.add_argument("table", type=Path)
    parser.add_argument("certificate", type=Path)
    parser.add_argument("-p", type=int, required=True)
    parser.add_argument("--radius", type=number)
    parser.add_argument("--weights", type=Path)
    given = parser.parse_args()
    try:
        rows = list(csv.reader(given.table.read_text().splitlines()))
        table = [list(map(number, row[1:])) for row in rows[1:]]
        words = given.weights.read_text().split() if given.weights else ["1"] * len(table)
        weights = list(map(number, words))
        require(len(set(map(len, rows))) == 1, "the table's rows differ in length")
        require(min(map(min, [weights, *table])) >= 0, "a distance or weight is negative")
        lines = (line.split() for line in given.certificate.read_text().splitlines())
        require(next(lines, []) == ["facloc-certificate", "1"], "this is not version 1")
        next(lines, [])  # The header names the problem, but the arguments alone decide what it is.
        print(float(Problem(table, weights, given.p, given.radius).check(lines)))
    except (OSError, ValueError, OverflowError) as error:
        sys.exit(f"refused: {error}")


if __name__ == "__main__":
    main()
