//! CBC as the engine of a [`Mip`](crate::Mip).

use super::ffi;
use crate::mip::formulate::formulate;
use crate::mip::{Ending, Search};
use std::ffi::c_void;
use std::sync::{Mutex, PoisonError};

/// Making a model of CBC's C interface sets up its driver, which has global state. The search
/// itself needs no lock.
static DRIVER: Mutex<()> = Mutex::new(());

pub(crate) fn branch_and_cut(search: &Search) -> Ending {
    let Some(formulated) = formulate(search, good_lp::coin_cbc) else {
        return Ending::Stopped;
    };
    let model = {
        let _driver = DRIVER.lock().unwrap_or_else(PoisonError::into_inner);
        formulated.as_inner().to_raw()
    };
    drop(formulated);
    let problem = ffi::Problem {
        columns: model.num_cols() as i32,
        rows: model.num_rows() as i32,
        starts: model.vector_starts().as_ptr(),
        indices: model.indices().as_ptr(),
        values: model.elements().as_ptr(),
        column_lower: model.col_lower().as_ptr(),
        column_upper: model.col_upper().as_ptr(),
        costs: model.obj_coefficients().as_ptr(),
        row_lower: model.row_lower().as_ptr(),
        row_upper: model.row_upper().as_ptr(),
        integer: search.mip.integer.as_ptr(),
    };
    let (options, start) = (&search.options, search.incumbent());
    let settings = ffi::Settings {
        start: start.as_ref().map_or(std::ptr::null(), |(_, values)| values.as_ptr()),
        start_cost: start.as_ref().map_or(0.0, |&(cost, _)| cost),
        cutoff: search.cutoff(),
        increment: search.increment(),
        node_limit: options.node_limit.try_into().unwrap_or(i64::MAX),
        cuts: ffi::effort(options.cuts),
        heuristics: ffi::effort(options.heuristics),
        strong_branching: ffi::effort(options.strong_branching),
        root_algorithm: ffi::algorithm(options.root_algorithm),
        presolve: options.presolve,
    };
    let stop = ffi::Stop { ask: must_stop, context: std::ptr::from_ref(search).cast() };
    let listener = ffi::Listener { stop, solution: on_solution, bound: on_bound };
    let mut nodes = 0;
    // SAFETY: `model`, `start` and `search` own the arrays, which have the sizes stated, and they
    // outlive the call. The callbacks get `search` as their context.
    let ending = unsafe { ffi::location_cbc_solve(&problem, &settings, listener, &mut nodes) };
    search.report_nodes(nodes as u64);
    match ending {
        ffi::SOLVED => Ending::Complete,
        ffi::UNBOUNDED => Ending::Unbounded,
        ffi::STOPPED => Ending::Stopped,
        _ => Ending::Failed,
    }
}

unsafe extern "C" fn must_stop(search: *const c_void) -> bool {
    // SAFETY: the context is the search of `branch_and_cut`.
    unsafe { &*search.cast::<Search>() }.must_stop()
}

unsafe extern "C" fn on_solution(search: *const c_void, values: *const f64) {
    // SAFETY: the context is the search of `branch_and_cut`.
    let search = unsafe { &*search.cast::<Search>() };
    // SAFETY: CBC's solution has a value for each variable.
    let values = unsafe { std::slice::from_raw_parts(values, search.mip.costs.len()) };
    search.report_solution(values, search.options.absolute_gap);
}

unsafe extern "C" fn on_bound(search: *const c_void, bound: f64, nodes: i64) {
    // SAFETY: the context is the search of `branch_and_cut`.
    let search = unsafe { &*search.cast::<Search>() };
    search.report_nodes(nodes as u64);
    search.report_bound(bound);
}
