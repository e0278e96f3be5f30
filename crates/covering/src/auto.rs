//! The tuned path: presolve, annealing, ascent, fixing, and exact search on what is left.

use crate::anneal::Annealer;
use crate::cover::Cover;
use crate::greedy::complete;
use crate::kernel::Kernel;
use crate::root::{self, knob};
use location_control::Budget;
use location_core::SolveError;
use location_core::view::Incumbent;
use relax::selection::Tree;

pub(crate) fn solve(cover: Cover, best: &mut Incumbent, budget: &Budget) -> Result<(), SolveError> {
    let v = knob("V", 0.0) > 0.0;
    let mut kernel = Kernel::new(cover, best.sites().len());
    kernel.offer(
        &complete(&kernel.cover, Vec::new(), kernel.choose, &kernel.cover.weights, |_| 1.0, budget),
        best,
    );
    best.raise(kernel.cover.constant);
    for round in 0.. {
        best.report("presolve", budget);
        if best.is_proven() || budget.is_spent() {
            return Ok(());
        }
        kernel = kernel.presolved(budget);
        if kernel.is_settled() {
            let only: Vec<_> = (0..kernel.choose).collect();
            kernel.offer(&only, best);
            best.raise(kernel.cover.cost(&only));
            return Ok(());
        }
        let pick = root::ascend(&mut kernel, best, budget)?;
        if v {
            eprintln!(
                "round {round} sites {} clients {} entries {} choose {} bound {} best {} {:?}",
                kernel.cover.sites(),
                kernel.cover.clients(),
                kernel.cover.rows.entries(),
                kernel.choose,
                best.bound(),
                best.cost(),
                budget.elapsed()
            );
        }
        if best.is_proven() || budget.is_spent() {
            return Ok(());
        }
        let annealer = Annealer::new(&kernel.cover, budget);
        let start = root::round(&kernel, &kernel.multipliers, &pick, budget);
        let moves = knob("AM", 100.0) as usize * kernel.cover.sites();
        let found = budget.map(0..budget.threads(), |thread| {
            annealer.run(
                &start,
                knob("AH", 0.03),
                moves,
                (round * budget.threads() + thread) as u64,
                budget,
            )
        });
        found.iter().for_each(|sites| _ = kernel.offer(sites, best));
        if v {
            eprintln!("  anneal {} {:?}", best.cost(), budget.elapsed());
        }
        if best.is_proven() {
            return Ok(());
        }
        let fixing = pick.fix(best.rule_out());
        let before = kernel.cover.sites();
        kernel = kernel.restricted(&fixing.taken, &fixing.free);
        if kernel.cover.sites() as f64 > 0.8 * before as f64 {
            break;
        }
    }
    let kernel = kernel.presolved(budget);
    let mut tree = Tree::new(
        &kernel.cover,
        kernel.choose,
        kernel.multipliers.clone(),
        best.bound(),
        best.goal(),
    )
    .map_err(SolveError::solver)?;
    tree.beat(best.cost());
    tree.search(&kernel, knob("TW", 1e18) as usize, budget).map_err(SolveError::solver)?;
    if let Some((chosen, _)) = tree.best() {
        kernel.offer(chosen, best);
    }
    best.raise(tree.bound());
    if v {
        eprintln!(
            "  tree sites {} choose {} nodes {}",
            kernel.cover.sites(),
            kernel.choose,
            tree.nodes()
        );
    }
    let _ = kernel.project(&[]);
    Ok(())
}
