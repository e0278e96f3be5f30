"""HiGHS on the textbook models: ReVelle and Swain's p-median, Church and ReVelle's covering."""

import highspy
import numpy as np
from problem import Answer, Problem
from scipy import sparse


def formulate(problem: Problem, integer: bool) -> highspy.Highs:
    """The sites' variables come first, and the last row opens p of them."""
    clients, sites = problem.clients, problem.sites
    each_client = sparse.eye_array(clients)
    if problem.form == "cover":
        # A client counts only if one of the sites that cover it is open.
        sense, costs = highspy.ObjSense.kMaximize, problem.weights
        blocks = [[-problem.cover, each_client]]
        lower, upper = np.full(clients, -np.inf), np.zeros(clients)
    else:
        # A client is assigned once, and only to an open site.
        sense, costs = highspy.ObjSense.kMinimize, problem.costs().ravel()
        pairs = clients * sites
        blocks = [
            [None, sparse.kron(each_client, np.ones((1, sites)))],
            [-sparse.kron(np.ones((clients, 1)), sparse.eye_array(sites)), sparse.eye_array(pairs)],
        ]
        lower = np.concatenate([np.ones(clients), np.full(pairs, -np.inf)])
        upper = np.concatenate([np.ones(clients), np.zeros(pairs)])
    rows = sparse.block_array([*blocks, [sparse.coo_array(np.ones((1, sites))), None]]).tocsr()
    height, width = rows.shape

    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("time_limit", float(problem.seconds))
    highs.addVars(width, np.zeros(width), np.ones(width))
    highs.changeColsCost(len(costs), np.arange(sites, width, dtype=np.int32), costs)
    highs.changeObjectiveSense(sense)
    lower, upper = np.append(lower, problem.p), np.append(upper, problem.p)
    highs.addRows(height, lower, upper, rows.nnz, rows.indptr[:-1], rows.indices, rows.data)
    if integer:
        kinds = np.ones(sites, dtype=np.uint8)
        highs.changeColsIntegrality(sites, np.arange(sites, dtype=np.int32), kinds)
    return highs


def solve(problem: Problem) -> Answer:
    highs = formulate(problem, integer=True)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.run()
    info = highs.getInfo()
    bound = info.mip_dual_bound if np.isfinite(info.mip_dual_bound) else None
    if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
        return Answer(bound=bound)
    opened = np.flatnonzero(np.array(highs.getSolution().col_value[: problem.sites]) > 0.5)
    optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    # A solution short of the optimum may not make the most of its own sites.
    objective = info.objective_function_value if optimal else problem.objective(opened.tolist())
    return Answer(opened.tolist(), objective, bound, optimal)


def relax(problem: Problem) -> Answer:
    highs = formulate(problem, integer=False)
    highs.setOptionValue("solver", "ipm")
    highs.setOptionValue("run_crossover", "off")
    highs.run()
    solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return Answer(bound=highs.getInfo().objective_function_value if solved else None)
