//! The 2002 paper's rival to its buddies: an allocator with a pool for each size of one program.

use hwalloc_policy::Geometry;
use hwalloc_spec::{Config, Core, Pools};

use super::{Experiment, OwnFigure, on_real_programs, row, try_map};
use crate::{StudyError, Table, replay::share, with_chosen_pools};

const LIMITS: [usize; 4] = [4, 8, 16, Pools::MOST];

pub fn experiment() -> Result<Experiment, StudyError> {
    // By program: the storage over maxlive with a pool for each size, and then with each limit.
    let ratios = on_real_programs(|program| {
        let demand = program.demand(Geometry::new(16, 0)?)?;
        let maxlive = demand.maxlive(hwalloc_policy::Policy::ListFirst);
        let ours = try_map(LIMITS, |most| {
            Ok(with_chosen_pools(Config::builder(Core::Pool), program, None, most)?.heap())
        })?;
        let heaps = [demand.pool_bytes()].into_iter().chain(ours);
        Ok(Vec::from_iter(heaps.map(|heap| share(heap, maxlive))))
    })?;
    let names = ["a pool for each size".to_owned()].into_iter();
    let names = Vec::from_iter(names.chain(LIMITS.map(|most| format!("{most} pools"))));
    let own_figures = names.iter().enumerate().map(|(column, name)| {
        let product: f64 = ratios.iter().map(|(_, ratios)| ratios[column]).product();
        let mean = product.powf(1.0 / ratios.len() as f64);
        OwnFigure { name: format!("storage over maxlive, {name}"), ours: mean, decimals: 2 }
    });
    let rows = (ratios.iter())
        .map(|(name, ratios)| row(name, ratios.iter().map(|ratio| format!("{ratio:.2}"))));
    Ok(Experiment {
        title: "The storage of an application-specific allocator",
        method: "The paper gives each size its own pool, with as many blocks as are ever live. It \
            states that their sum is at least maxlive, and can be much more, but has no figure. Ours \
            are geometric means over our seven C programs, with sizes rounded to 16 bytes. The first \
            column is the paper's allocator, and the others are the core pool.",
        figures: Vec::new(),
        own_figures: own_figures.collect(),
        detail: Some(Table::new(&row("program", names.iter().cloned()), rows)),
        finding: "A pool for each size costs little on most of these programs. Eight pools or more \
            cost less still, as the sizes that share one seldom reach their peaks together.",
    })
}
