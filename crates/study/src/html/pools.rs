//! The plots of a choice of pools.

use super::plot::{self, Bar, NAVY, ORANGE, Plot, SKY};
use crate::{
    replay::share,
    sizing::PoolChoice,
    text::{rounded, unit_for},
};

pub(super) fn plots(choice: &PoolChoice) -> [Plot; 2] {
    let bars = choice.pool_use.iter().map(|pool| {
        let bytes = |blocks: u64| (blocks * pool.block) as f64;
        Bar {
            name: format!("up to {}", rounded(pool.block)),
            ends: vec![(bytes(pool.count), SKY), (bytes(pool.most_live), NAVY)],
            label: format!("{} of {}", pool.most_live, pool.count),
        }
    });
    let caption = "The bytes of each pool, dark as far as its blocks are ever live at once";

    // One pool or two may need a hundred times what sixteen do, and would flatten the rest.
    let chosen = choice.heap_by_pools[choice.pool_use.len() - 1];
    let (unit, unit_bytes) = unit_for(chosen);
    let shown = (1..).zip(&choice.heap_by_pools).filter(|&(_, &heap)| heap <= 4 * chosen);
    let points = shown.map(|(pools, &heap)| {
        let colour = if pools == choice.pool_use.len() { ORANGE } else { NAVY };
        (pools as f64, share(heap, unit_bytes), colour)
    });
    [
        plot::bars(caption, &Vec::from_iter(bars)),
        plot::scatter(
            "The heap against the number of pools, up to four times the chosen one, which is orange",
            ("pools", 0.0..choice.heap_by_pools.len() as f64 + 1.0),
            &format!("heap, {unit}"),
            &Vec::from_iter(points),
        ),
    ]
}
