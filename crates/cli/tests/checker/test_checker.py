"""The second checker of certificates against the command's own, and against enumeration."""

import itertools
import json
import os
import random
import subprocess
import sys
from pathlib import Path

import pytest

CHECKER = Path(__file__).parents[4] / "examples" / "check_certificate.py"


def run(folder, *words):
    return subprocess.run(list(map(str, words)), cwd=folder, capture_output=True, text=True)


def certify(folder, seed, size, p, radius):
    """Solves a random table. Returns it with its weights, the result, and the problem's flags."""
    rng = random.Random(seed)
    table = [[rng.randrange(1, 60) for _ in range(size)] for _ in range(size + 9)]
    weights = [rng.randrange(4) + (seed % 2) * 0.25 for _ in table]
    rows = [["client", *(f"s{site}" for site in range(size))]]
    rows += [[f"c{client}", *map(str, row)] for client, row in enumerate(table)]
    (folder / "table.csv").write_text("".join(",".join(row) + "\n" for row in rows))
    (folder / "weights.txt").write_text("".join(f"{weight}\n" for weight in weights))
    flags = ["-p", p, "--weights", "weights.txt", *(["--radius", radius] if radius else [])]
    solve = [os.environ["FACLOC"], "mclp" if radius else "pmedian", "table.csv", *flags]
    solved = run(folder, *solve, "--json", "--out", "result.json", "--certificate", "proof")
    assert solved.returncode == 0, solved.stderr
    return table, weights, json.loads(solved.stdout), flags


@pytest.mark.parametrize("radius", [None, 6])
def test_both_checkers_prove_the_optimum(tmp_path, radius):
    steps = set()
    for seed in range(6):
        _, _, result, flags = certify(tmp_path, seed, 40, 7, radius)
        steps |= {line.split()[0] for line in (tmp_path / "proof").read_text().splitlines()}
        verify = [os.environ["FACLOC"], "verify", "result.json", "--certificate", "proof", "--json"]
        first = json.loads(run(tmp_path, *verify).stdout)["certified_bound"]
        second = float(run(tmp_path, sys.executable, CHECKER, "table.csv", "proof", *flags).stdout)
        assert first == result["certified_bound"] == pytest.approx(result["objective"], rel=1e-6)
        assert second == pytest.approx(first, rel=1e-9)
    assert {"cut" if radius else "branch", "close"} <= steps


@pytest.mark.parametrize("radius", [None, 12])
def test_no_changed_certificate_proves_too_much(tmp_path, radius):
    for seed in range(4):
        table, weights, _, flags = certify(tmp_path, seed, 12, 3, radius)

        def cost(sites, table=table, weights=weights):
            nearest = (min(row[site] for site in sites) for row in table)
            paid = ((-(d <= radius) if radius else d) for d in nearest)
            return sum(weight * value for weight, value in zip(weights, paid, strict=True))

        optimum = min(map(cost, itertools.combinations(range(12), 3)))
        lines, rng = (tmp_path / "proof").read_text().splitlines(), random.Random(seed)
        for _ in range(10):
            changed = [line.split() for line in lines]
            words = changed[rng.randrange(2, len(changed))]
            words[rng.randrange(len(words))] = rng.choice(["0", "7", "-3", "250", "leaf", ""])
            (tmp_path / "changed").write_text("\n".join(map(" ".join, changed)))
            checked = run(tmp_path, sys.executable, CHECKER, "table.csv", "changed", *flags)
            if checked.returncode == 0:
                assert float(checked.stdout) * (-1 if radius else 1) <= optimum
            else:
                assert checked.stderr.startswith("refused: ")
