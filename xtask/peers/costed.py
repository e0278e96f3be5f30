"""HiGHS and SCIP on the strong compact models with opening costs or capacities.

Each pair has its own row x <= y (Balinski 1965). Only the solver's own run is timed.
"""

import time
from pathlib import Path

import highspy
import numpy as np
import pyscipopt
from numpy.typing import NDArray
from problem import Answer
from scipy import sparse


def formulate(folder: Path, form: str, sites: int, p: int | None, split: bool) -> highspy.Highs:
    """The sites' variables come first. The form `cover` is set covering."""

    def read(name: str) -> NDArray[np.float64]:
        return np.fromfile(folder / name, dtype="<f8")

    weights, costs, capacities = read("weights"), read("opening"), read("capacities")
    clients, integers = len(weights), sites
    if form == "cover":
        covering, starts = read("covering").astype(np.int32), read("starts").astype(np.int32)
        cover = sparse.csr_array((np.ones(len(covering)), covering, starts), (clients, sites))
        blocks, ends = [[cover]], [(clients, 1.0, np.inf)]
    else:
        pairs, each_site = clients * sites, sparse.eye_array(sites)
        costs = np.concatenate([costs, np.repeat(weights, sites) * read("distances")])
        blocks = [
            [None, sparse.kron(sparse.eye_array(clients), np.ones((1, sites)))],
            [-sparse.kron(np.ones((clients, 1)), each_site), sparse.eye_array(pairs)],
        ]
        ends = [(clients, 1.0, 1.0), (pairs, -np.inf, 0.0)]
        if len(capacities):
            demands = read("demands")
            blocks.append([-sparse.diags_array(capacities), sparse.kron(demands[None], each_site)])
            blocks.append([sparse.coo_array(capacities[None]), None])
            ends += [(sites, -np.inf, 0.0), (1, float(demands.sum()), np.inf)]
            integers += 0 if split else pairs
        if p is not None:
            blocks.append([sparse.coo_array(np.ones((1, sites))), None])
            ends.append((1, p, p))
    rows = sparse.block_array(blocks).tocsr()
    rows.eliminate_zeros()
    height, width = rows.shape
    lower = np.concatenate([np.full(count, least) for count, least, _ in ends])
    upper = np.concatenate([np.full(count, most) for count, _, most in ends])

    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.addVars(width, np.zeros(width), np.ones(width))
    highs.changeColsCost(width, np.arange(width, dtype=np.int32), costs)
    highs.addRows(height, lower, upper, rows.nnz, rows.indptr[:-1], rows.indices, rows.data)
    kinds = np.ones(integers, dtype=np.uint8)
    highs.changeColsIntegrality(integers, np.arange(integers, dtype=np.int32), kinds)
    return highs


def by_highs(model: highspy.Highs, _: Path, seconds: float) -> tuple[Answer, float]:
    model.setOptionValue("time_limit", seconds)
    model.setOptionValue("mip_rel_gap", 0.0)
    started = time.perf_counter()
    model.run()
    elapsed, info = time.perf_counter() - started, model.getInfo()
    found = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    answer = Answer(
        objective=info.objective_function_value if found else None,
        bound=info.mip_dual_bound if np.isfinite(info.mip_dual_bound) else None,
        optimal=model.getModelStatus() == highspy.HighsModelStatus.kOptimal,
    )
    return answer, elapsed


def by_scip(model: highspy.Highs, folder: Path, seconds: float) -> tuple[Answer, float]:
    path = str(folder / "model.mps")
    model.writeModel(path)
    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.readProblem(path)
    scip.setParam("limits/time", seconds)
    started = time.perf_counter()
    scip.optimize()
    elapsed, bound = time.perf_counter() - started, scip.getDualbound()
    answer = Answer(
        objective=scip.getPrimalbound() if scip.getNSols() else None,
        bound=None if scip.isInfinity(abs(bound)) else bound,
        optimal=scip.getStatus() == "optimal",
    )
    return answer, elapsed


SOLVERS = {"HiGHS": by_highs, "SCIP": by_scip}
