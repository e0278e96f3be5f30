//! One row of a benchmark: a problem, what is known of it, and who is to solve it.

use super::data::Source;
use super::peer::Peer;
use anyhow::Result;
use facloc::{Instance, Mclp, Options, PCenter, PMedian, Request, Solution, SolveError};
use std::rc::Rc;

type Solver = dyn Fn(&Instance, Options) -> Result<Solution>;

#[derive(Clone)]
pub(super) struct Case {
    pub(super) name: String,
    pub(super) source: Source,
    pub(super) p: usize,
    /// The problem is maximal covering if there is one.
    pub(super) radius: Option<f64>,
    /// Without a radius, whether the problem is p-center and not p-median.
    pub(super) is_minimax: bool,
    /// If there is one, it states the problem in place of the three fields above.
    pub(super) request: Option<Request>,
    pub(super) seconds: f64,
    /// The certified gap at which facloc stops.
    pub(super) gap: f64,
    /// The objective of the best solution known.
    pub(super) best: Option<f64>,
    /// Whether `best` is known to be the optimum.
    pub(super) proven: bool,
    pub(super) peers: Vec<Peer>,
    solver: Rc<Solver>,
}

impl Case {
    /// A p-median problem for `auto`, with 60 s.
    pub(super) fn pmedian(source: Source, p: usize) -> Self {
        Self {
            name: format!("{source} p={p}"),
            source,
            p,
            radius: None,
            is_minimax: false,
            request: None,
            seconds: 60.0,
            gap: 0.0,
            best: None,
            proven: false,
            peers: Vec::new(),
            solver: solver("auto", p, None),
        }
    }

    /// A maximal covering problem for `auto`, with 60 s.
    pub(super) fn mclp(source: Source, p: usize, radius: f64) -> Self {
        let name = format!("{source} r={radius} p={p}");
        Self { name, radius: Some(radius), ..Self::pmedian(source, p) }.method("auto")
    }

    /// A p-center problem, with 60 s.
    pub(super) fn pcenter(source: Source, p: usize) -> Self {
        let case = Self { is_minimax: true, ..Self::pmedian(source, p) };
        case.solver(move |instance, options| PCenter::new(instance, p).options(options).solve())
    }

    /// The problem of any model, with 60 s.
    pub(super) fn asking(source: Source, request: Request) -> Self {
        let p = request.settings().count("p").ok();
        let name = p.map_or_else(|| source.to_string(), |p| format!("{source} p={p}"));
        let case = Self { name, request: Some(request.clone()), ..Self::pmedian(source, 0) };
        case.solver(move |instance, options| request.clone().options(options).solve(instance))
    }

    /// Uses the method of this name, with its defaults.
    pub(super) fn method(self, name: &'static str) -> Self {
        Self { solver: solver(name, self.p, self.radius), ..self }
    }

    /// Solves in a way of the suite's own, such as a method with other settings than its defaults.
    pub(super) fn solver(
        self,
        solve: impl Fn(&Instance, Options) -> Result<Solution, SolveError> + 'static,
    ) -> Self {
        Self { solver: Rc::new(move |instance, options| Ok(solve(instance, options)?)), ..self }
    }

    pub(super) fn seconds(self, seconds: f64) -> Self {
        Self { seconds, ..self }
    }

    pub(super) fn gap(self, gap: f64) -> Self {
        Self { gap, ..self }
    }

    pub(super) fn best(self, best: f64, proven: bool) -> Self {
        Self { best: Some(best), proven, ..self }
    }

    /// Also runs these peers, with the same time limit.
    pub(super) fn against(mut self, peers: &[Peer]) -> Self {
        self.peers.extend(peers);
        self
    }

    pub(super) fn solve(&self, instance: &Instance, options: Options) -> Result<Solution> {
        (self.solver)(instance, options.gap(self.gap))
    }

    /// By what fraction of `other` the objective `value` is worse; negative if it is better.
    pub(super) fn shortfall(&self, value: f64, other: f64) -> f64 {
        let maximizes = self.request.as_ref().map(|own| own.model().objective().is_maximized());
        let worse =
            if maximizes.unwrap_or(self.radius.is_some()) { other - value } else { value - other };
        if worse == 0.0 { 0.0 } else { worse / other.abs() }
    }
}

fn solver(method: &'static str, p: usize, radius: Option<f64>) -> Rc<Solver> {
    Rc::new(move |instance, options| {
        Ok(match radius {
            Some(r) => {
                Mclp::new(instance, p, r).method(method.parse()?).options(options).solve()?
            }
            None => PMedian::new(instance, p).method(method.parse()?).options(options).solve()?,
        })
    })
}
