// A re-solvable Clp model behind C functions. No exception leaves them.
#include "common.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace location_lp {
namespace {

struct Lp {
  Silence silence;
  Stop stop{nullptr, nullptr};
  ClpSimplex model;
};

template <class Work> bool attempt(Work work) {
  try {
    work();
    return true;
  } catch (...) {
    return false;
  }
}

double clamped(double bound) { return std::max(-COIN_DBL_MAX, std::min(COIN_DBL_MAX, bound)); }

// Removing the last row and column drops the basis, and adding to the model does not bring it back.
void ensureBasis(ClpSimplex &model) {
  if (!model.statusExists())
    model.createStatus();
}

bool gaveUp(const ClpSimplex &model) { return model.status() == 4 || model.status() < 0; }

// The dual method stands 1e10 or more in for a missing bound, and may leave a variable there.
bool restsOnInventedBound(const ClpSimplex &model) {
  auto rests = [](ClpSimplex::Status status, double value, double lower, double upper) {
    return status != ClpSimplex::basic && std::fabs(value) > 1e8 &&
           lower + 1.0 < value && value < upper - 1.0;
  };
  for (int at = 0; at < model.numberColumns(); ++at)
    if (rests(model.getColumnStatus(at), model.getColSolution()[at], model.getColLower()[at],
              model.getColUpper()[at]))
      return true;
  for (int at = 0; at < model.numberRows(); ++at)
    if (rests(model.getRowStatus(at), model.getRowActivity()[at], model.getRowLower()[at],
              model.getRowUpper()[at]))
      return true;
  return false;
}

// The primal method weighs infeasibility against cost, so with large costs or an unbounded ray
// it can give up on a feasible model. Without costs it cannot.
void findFeasiblePoint(ClpSimplex &model) {
  std::vector<double> costs(model.objective(), model.objective() + model.numberColumns());
  std::vector<double> zeros(costs.size());
  model.chgObjCoefficients(zeros.data());
  model.primal();
  if (gaveUp(model)) {
    model.allSlackBasis(true);
    model.dual();
  }
  model.chgObjCoefficients(costs.data());
}

} // namespace

Ending solve(ClpSimplex &model, int algorithm, const Stop &stop) {
  if (model.getNumElements() == 0)
    for (int row = 0; row < model.numberRows(); ++row)
      if (model.rowLower()[row] > 0.0 || model.rowUpper()[row] < 0.0)
        return Infeasible;
  if (algorithm == Dual) {
    model.dual();
  } else {
    model.primal();
  }
  if (gaveUp(model) || (model.status() <= 2 && restsOnInventedBound(model))) {
    model.allSlackBasis(true);
    model.primal();
  }
  // The dual method invents the bounds that a column lacks, so its verdict is no safer.
  if (model.status() == 1 || model.status() == 2 || gaveUp(model)) {
    findFeasiblePoint(model);
    if (model.status() == 0)
      model.primal();
  }
  // Optimal once scaled, but outside the tolerances in the caller's units.
  if (model.status() == 0 && model.secondaryStatus() >= 2 && model.secondaryStatus() <= 4) {
    int scaling = model.scalingFlag();
    model.scaling(0);
    model.primal();
    model.scaling(scaling);
  }
  switch (model.status()) {
  case 0: return Solved;
  case 1: return stop() ? Stopped : Infeasible;
  case 2: return stop() ? Stopped : Unbounded;
  case 3:
  case 5: return Stopped;
  default: return Failed;
  }
}

extern "C" {

Lp *location_clp_new() {
  Lp *lp = nullptr;
  bool made = attempt([&] {
    lp = new Lp;
    lp->model.passInMessageHandler(&lp->silence);
    StopHandler handler(&lp->stop);
    lp->model.passInEventHandler(&handler);
    const CoinBigIndex start = 0;
    lp->model.loadProblem(0, 0, &start, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr);
  });
  if (!made)
    delete lp;
  return made ? lp : nullptr;
}

void location_clp_delete(Lp *lp) { delete lp; }

bool location_clp_add_columns(Lp *lp, int count, const double *lower, const double *upper,
                              const double *costs, const int *starts, const int *rows,
                              const double *values) {
  return attempt([&] {
    ClpSimplex &model = lp->model;
    int first = model.numberColumns();
    model.addColumns(count, lower, upper, costs, starts, rows, values);
    ensureBasis(model);
    for (int column = first; column < first + count; ++column) {
      double low = model.columnLower()[column], high = model.columnUpper()[column];
      bool hasLow = low > -1e20, hasHigh = high < 1e20;
      model.setColumnStatus(column, hasLow    ? ClpSimplex::atLowerBound
                                    : hasHigh ? ClpSimplex::atUpperBound
                                              : ClpSimplex::isFree);
      model.primalColumnSolution()[column] = hasLow ? low : hasHigh ? high : 0.0;
    }
  });
}

bool location_clp_add_rows(Lp *lp, int count, const double *lower, const double *upper,
                           const int *starts, const int *columns, const double *values) {
  return attempt([&] {
    lp->model.addRows(count, lower, upper, starts, columns, values);
    ensureBasis(lp->model);
  });
}

bool location_clp_remove_columns(Lp *lp, int count, const int *columns) {
  return attempt([&] { lp->model.deleteColumns(count, columns); });
}

bool location_clp_remove_rows(Lp *lp, int count, const int *rows) {
  return attempt([&] { lp->model.deleteRows(count, rows); });
}

void location_clp_set_cost(Lp *lp, int column, double cost) {
  lp->model.setObjectiveCoefficient(column, cost);
}

void location_clp_set_column_bounds(Lp *lp, int column, double lower, double upper) {
  lp->model.setColumnBounds(column, clamped(lower), clamped(upper));
}

void location_clp_set_row_bounds(Lp *lp, int row, double lower, double upper) {
  lp->model.setRowBounds(row, clamped(lower), clamped(upper));
}

void location_clp_basis(const Lp *lp, unsigned char *columns, unsigned char *rows) {
  for (int column = 0; column < lp->model.numberColumns(); ++column)
    columns[column] = lp->model.getColumnStatus(column);
  for (int row = 0; row < lp->model.numberRows(); ++row)
    rows[row] = lp->model.getRowStatus(row);
}

// Columns beyond those given start at a bound, and rows beyond those given are basic.
void location_clp_set_basis(Lp *lp, int columnCount, const unsigned char *columns, int rowCount,
                            const unsigned char *rows) {
  ClpSimplex &model = lp->model;
  for (int column = 0; column < model.numberColumns(); ++column)
    model.setColumnStatus(column, column < columnCount ? ClpSimplex::Status(columns[column])
                                                       : ClpSimplex::atLowerBound);
  for (int row = 0; row < model.numberRows(); ++row)
    model.setRowStatus(row, row < rowCount ? ClpSimplex::Status(rows[row]) : ClpSimplex::basic);
}

int location_clp_solve(Lp *lp, int algorithm, int iterationLimit, Stop stop, double *values,
                       double *reducedCosts, double *activities, double *duals, int *iterations) {
  Ending ending = Failed;
  ClpSimplex &model = lp->model;
  lp->stop = stop;
  attempt([&] {
    model.setMaximumIterations(iterationLimit);
    model.setPerturbation(50);
    ending = solve(model, algorithm, stop);
    // Without a matrix, Clp puts each row on one of its bounds.
    if (model.getNumElements() == 0)
      std::fill_n(model.primalRowSolution(), model.numberRows(), 0.0);
    std::copy_n(model.primalColumnSolution(), model.numberColumns(), values);
    std::copy_n(model.dualColumnSolution(), model.numberColumns(), reducedCosts);
    std::copy_n(model.primalRowSolution(), model.numberRows(), activities);
    std::copy_n(model.dualRowSolution(), model.numberRows(), duals);
    *iterations = model.numberIterations();
  });
  lp->stop = Stop{nullptr, nullptr};
  return ending;
}

} // extern "C"
} // namespace location_lp
