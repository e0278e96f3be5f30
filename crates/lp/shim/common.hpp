// What the Clp and CBC shims share. The Rust side of every declaration is in src/coin/ffi.rs.
#pragma once

#include "ClpEventHandler.hpp"
#include "ClpSimplex.hpp"
#include "CoinMessageHandler.hpp"

static_assert(sizeof(CoinBigIndex) == sizeof(int), "the Rust side passes 32-bit offsets");

namespace location_lp {

enum Ending { Solved = 0, Infeasible = 1, Unbounded = 2, Stopped = 3, Failed = 4 };
enum Algorithm { Primal = 0, Dual = 1 };

// A question to the caller: must the solve end now?
struct Stop {
  bool (*ask)(const void *context);
  const void *context;
  bool operator()() const { return ask && ask(context); }
};

// Ends a simplex run between two iterations. Copies of a model inherit it.
class StopHandler : public ClpEventHandler {
public:
  explicit StopHandler(const Stop *stop) : stop_(stop) {}
  ClpEventHandler *clone() const override { return new StopHandler(*this); }
  int event(Event event) override {
    return (event == endOfIteration || event == endOfFactorization) && (*stop_)() ? 0 : -1;
  }

private:
  const Stop *stop_;
};

// Log level zero still lets some messages through; this lets none.
class Silence : public CoinMessageHandler {
public:
  Silence() { setLogLevel(0); }
  CoinMessageHandler *clone() const override { return new Silence(*this); }
  int print() override { return 0; }
  void checkSeverity() override {}
};

// Options for `initialSolve`, which by default swaps in a SIGINT handler of its own.
inline ClpSolve solveOptions(ClpSolve::SolveType type, bool presolve) {
  ClpSolve options;
  options.setSolveType(type);
  options.setPresolveType(presolve ? ClpSolve::presolveOn : ClpSolve::presolveOff);
  options.setSpecialOption(2, 1);
  return options;
}

// Solves from the model's current basis, and double-checks the verdicts that Clp gets wrong.
Ending solve(ClpSimplex &model, int algorithm, const Stop &stop);

} // namespace location_lp
