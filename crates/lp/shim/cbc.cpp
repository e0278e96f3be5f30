// One branch-and-cut run of CBC that reports its solutions and bounds as it goes.
//
// This drives CbcModel itself. CBC's own driver, which its C interface calls, keeps global state,
// takes over SIGINT and cannot be stopped inside an LP.
#include "common.hpp"

#include "CbcEventHandler.hpp"
#include "CbcHeuristic.hpp"
#include "CbcHeuristicDiveCoefficient.hpp"
#include "CbcHeuristicFPump.hpp"
#include "CbcHeuristicRINS.hpp"
#include "CbcModel.hpp"
#include "CbcTree.hpp"
#include "CglClique.hpp"
#include "CglGomory.hpp"
#include "CglKnapsackCover.hpp"
#include "CglMixedIntegerRounding2.hpp"
#include "CglZeroHalf.hpp"
#include "OsiClpSolverInterface.hpp"

#include <vector>

namespace location_lp {

enum Effort { Off = 0, Light = 1, Full = 2 };

struct Problem {
  int columns, rows;
  const int *starts, *indices;
  const double *values, *columnLower, *columnUpper, *costs, *rowLower, *rowUpper;
  const bool *integer;
};

struct Settings {
  const double *start; // may be null
  double startCost;
  double cutoff;
  double increment;
  long long nodeLimit;
  int cuts, heuristics, strongBranching, rootAlgorithm;
  bool presolve;
};

struct Listener {
  Stop stop;
  void (*solution)(const void *context, const double *values);
  void (*bound)(const void *context, double bound, long long nodes);
};

namespace {

// The state that the handlers share. CBC copies them into the sub-searches of its heuristics,
// whose bounds say nothing about the whole problem.
struct Search {
  Listener listener;
  long long nodeLimit;
  CbcModel *model = nullptr;
  long long nodes = 0;
  double reportedCost = COIN_DBL_MAX;
  bool branching = false;
  bool stopped = false;

  // Once true, always true: from then on CBC takes unfinished LPs for infeasible ones.
  bool mustStop() {
    stopped = stopped || listener.stop();
    if (stopped && model) {
      model->sayEventHappened();
      model->setMaximumSeconds(0.0);
    }
    return stopped;
  }

  void reportSolution() {
    if (model->bestSolution() && model->getMinimizationObjValue() < reportedCost) {
      reportedCost = model->getMinimizationObjValue();
      listener.solution(listener.stop.context, model->bestSolution());
    }
  }

  void reportBound(double bound) {
    if (!stopped)
      listener.bound(listener.stop.context, bound, nodes);
  }
};

class Events : public CbcEventHandler {
public:
  explicit Events(Search *search) : search_(search) {}
  CbcEventHandler *clone() const override { return new Events(*this); }
  CbcAction event(CbcEvent which, void *) override { return event(which); }
  CbcAction event(CbcEvent which) override {
    // Around these two, the model's best solution is a candidate that is yet to be checked.
    if (which == beforeSolution1 || which == beforeSolution2)
      return noAction;
    if (model_ == search_->model) {
      search_->reportSolution();
      if (which == generatedCuts && !search_->branching && model_->solver()->isProvenOptimal())
        search_->reportBound(model_->solver()->getObjValue());
    }
    return search_->mustStop() ? stop : noAction;
  }

private:
  Search *search_;
};

// When CBC asks for the next node, every open node is in the tree: the one moment at which the
// least of their objectives is a bound.
class Tree : public CbcTree {
public:
  explicit Tree(Search *search) : search_(search) {}
  CbcTree *clone() const override { return new Tree(*this); }
  CbcNode *bestNode(double cutoff) override {
    if (this == search_->model->tree() && !empty()) {
      search_->branching = true;
      search_->reportSolution();
      bool last = search_->nodes >= search_->nodeLimit;
      // The scan is linear in the tree, so large trees are scanned less often.
      if (last || search_->nodes % (1 + size() / 256) == 0)
        search_->reportBound(getBestPossibleObjective());
      search_->stopped = search_->stopped || last;
      if (!search_->mustStop())
        ++search_->nodes;
    }
    return CbcTree::bestNode(cutoff);
  }

private:
  Search *search_;
};

void addCuts(CbcModel &model, int effort) {
  if (effort == Off)
    return;
  // CBC's codes for "at the root only" and "in the tree too, if they paid off at the root".
  const int when = effort == Light ? -99 : -98;
  CglGomory gomory;
  gomory.setLimitAtRoot(1000);
  gomory.setLimit(50);
  model.addCutGenerator(&gomory, when, "Gomory");
  CglKnapsackCover knapsack;
  model.addCutGenerator(&knapsack, when, "Knapsack");
  CglMixedIntegerRounding2 rounding;
  model.addCutGenerator(&rounding, when, "MixedIntegerRounding");
  if (effort == Full) {
    CglClique clique;
    clique.setStarCliqueReport(false);
    clique.setRowCliqueReport(false);
    model.addCutGenerator(&clique, when, "Clique");
    CglZeroHalf zeroHalf;
    model.addCutGenerator(&zeroHalf, -99, "ZeroHalf");
  }
  model.setMaximumCutPassesAtRoot(effort == Light ? 5 : 30);
  model.setMaximumCutPasses(1);
}

void addHeuristics(CbcModel &model, int effort, bool hasStart) {
  if (effort == Off)
    return;
  // The pump can return a fractional value for an integer that is not binary.
  bool binary = true;
  for (int column = 0; column < model.getNumCols(); ++column)
    binary = binary && !model.solver()->isIntegerNonBinary(column);
  if (effort == Full && !hasStart && binary) {
    CbcHeuristicFPump pump(model);
    pump.setMaximumPasses(20);
    model.addHeuristic(&pump);
  }
  CbcRounding rounding(model);
  model.addHeuristic(&rounding);
  CbcHeuristicDiveCoefficient dive(model);
  model.addHeuristic(&dive);
  if (effort == Full) {
    CbcHeuristicRINS rins(model);
    model.addHeuristic(&rins);
  }
}

const double IdleBound = 0.3;

void load(OsiClpSolverInterface &solver, const Problem &problem) {
  solver.loadProblem(problem.columns, problem.rows, problem.starts, problem.indices,
                     problem.values, problem.columnLower, problem.columnUpper, problem.costs,
                     problem.rowLower, problem.rowUpper);
  for (int column = 0; column < problem.columns; ++column)
    if (problem.integer[column])
      solver.setInteger(column);
  // CBC guesses a step between objective values and prunes by it, which is wrong for a start
  // that lies between steps. It makes no guess if any bound is not a multiple of a quarter.
  // Hence two idle columns, which share a row so that neither is fixed beforehand.
  const int idle[] = {problem.columns, problem.columns + 1};
  const double ones[] = {1.0, 1.0};
  solver.addCol(0, nullptr, nullptr, 0.0, IdleBound, 0.0);
  solver.addCol(0, nullptr, nullptr, 0.0, IdleBound, 0.0);
  solver.addRow(2, idle, ones, IdleBound, IdleBound);
}

Ending solveRoot(OsiClpSolverInterface &solver, const Settings &settings, const Stop &stop) {
  ClpSimplex &lp = *solver.getModelPtr();
  lp.setPerturbation(50);
  int algorithm = settings.rootAlgorithm;
  if (settings.presolve) {
    ClpSolve options =
        solveOptions(algorithm == Dual ? ClpSolve::useDual : ClpSolve::usePrimal, true);
    // No crash procedure: those cannot be stopped.
    options.setSpecialOption(1, 4);
    lp.initialSolve(options);
    if (stop())
      return Stopped;
    if (lp.status() != 0)
      lp.allSlackBasis(true);
    algorithm = Dual;
  }
  Ending ending = solve(lp, algorithm, stop);
  if (ending == Solved) {
    solver.setWarmStart(nullptr);
    solver.resolve();
  }
  return ending;
}

Ending run(const Problem &problem, const Settings &settings, Search &search) {
  Silence silence;
  Stop stop{[](const void *search) { return ((Search *)search)->mustStop(); }, &search};
  OsiClpSolverInterface solver;
  solver.passInMessageHandler(&silence);
  solver.setHintParam(OsiDoReducePrint, true, OsiHintTry);
  solver.setSolveOptions(solveOptions(ClpSolve::useDual, false));
  load(solver, problem);
  StopHandler handler(&stop);
  solver.getModelPtr()->passInEventHandler(&handler);

  Ending root = solveRoot(solver, settings, stop);
  if (search.stopped)
    return Stopped;
  if (root != Solved)
    return root == Infeasible ? Solved : root;
  if (!solver.isProvenOptimal())
    return Failed;
  search.reportBound(solver.getObjValue());
  if (search.mustStop())
    return Stopped;

  CbcModel model(solver);
  model.passInMessageHandler(&silence);
  model.setLogLevel(0);
  Events events(&search);
  model.passInEventHandler(&events);
  Tree tree(&search);
  model.passInTreeHandler(tree);
  // No invented objective: it would be drawn from a generator that all threads share.
  model.setMoreSpecialOptions(model.moreSpecialOptions() | 536870912);
  model.setAllowableGap(0.0);
  model.setAllowableFractionGap(0.0);
  model.setIntegerTolerance(1e-7);
  model.setCutoffIncrement(settings.increment);
  if (settings.start) {
    std::vector<double> start(settings.start, settings.start + problem.columns);
    start.insert(start.end(), {0.0, IdleBound});
    model.setBestSolution(start.data(), problem.columns + 2, settings.startCost, false);
    search.reportedCost = settings.startCost;
  }
  if (settings.cutoff < model.getCutoff())
    model.setCutoff(settings.cutoff);
  addCuts(model, settings.cuts);
  addHeuristics(model, settings.heuristics, settings.start != nullptr);
  model.setNumberStrong(settings.strongBranching == Off ? 0 : 5);
  model.setNumberBeforeTrust(settings.strongBranching == Off     ? 0
                             : settings.strongBranching == Light ? 1 : 10);
  model.solver()->setIntParam(OsiMaxNumIterationHotStart, 100);

  search.model = &model;
  model.branchAndBound();
  search.reportSolution();
  search.model = nullptr;
  if (search.stopped)
    return Stopped;
  return model.status() == 0 && model.getCutoffIncrement() <= settings.increment ? Solved : Failed;
}

} // namespace

// `Solved` means that the search is complete, whether or not it found a solution.
extern "C" int location_cbc_solve(const Problem *problem, const Settings *settings,
                                  Listener listener, long long *nodes) {
  try {
    Search search{listener, settings->nodeLimit};
    Ending ending = run(*problem, *settings, search);
    *nodes = search.nodes;
    return ending;
  } catch (...) {
    return Failed;
  }
}

} // namespace location_lp
