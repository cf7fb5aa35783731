//! The engine for any rank, without a class and with one.

mod classes;
mod draws;
mod forecasts;
mod order;
mod pieces;
mod plain;

/// All ways to write `total` as a sum of parts from `least` on.
fn compositions(total: usize, least: usize) -> Vec<Vec<usize>> {
    let with_last = |last| {
        compositions(total - last, least).into_iter().map(move |rest| [rest, vec![last]].concat())
    };
    if total == 0 { vec![Vec::new()] } else { (least..=total).flat_map(with_last).collect() }
}
