//! The circuits that a core's switches give, for the lists that tests and regressions sweep.

use super::{Config, ConfigBuilder};
use crate::{Books, Core, Extension, Fit, Switch, cores, describe};

/// `core` as it comes, and then with each switch that changes its circuit, one at a time.
pub fn variants(core: Core) -> Vec<ConfigBuilder> {
    let (plain, description) = (Config::builder(core), describe(core));
    let open = description.switches.iter().filter(|switch| !description.implied.contains(switch));
    let switched = open.flat_map(|switch| match switch {
        Switch::Header | Switch::Direct | Switch::Parity | Switch::Cache | Switch::Pools => vec![],
        Switch::Books => vec![plain.books(Books::Memory)],
        Switch::Latency => vec![plain.interval(1).latency(4)],
        Switch::FastFind => vec![plain.fast_find()],
        Switch::FastReturn => vec![plain.fast_return()],
        Switch::Fit => vec![plain.fit(Fit::Exact)],
        Switch::Interval => vec![plain.interval(2), plain.interval(1)],
    });
    [plain].into_iter().chain(switched).collect()
}

/// Each of the [`variants`] of `core` with as many further requests as can go together.
pub fn extended_variants(core: Core) -> Vec<ConfigBuilder> {
    let extend = |variant: ConfigBuilder| {
        let offered = variant.description().extensions;
        let without = |dropped| Vec::from_iter(offered.iter().copied().filter(|&it| it != dropped));
        let sets = match offered.contains(&Extension::Collect) {
            true => vec![without(Extension::Collect), without(Extension::Retain)],
            false => vec![offered.to_vec()],
        };
        sets.into_iter().filter(|set| !set.is_empty()).map(move |set| variant.ops(&set))
    };
    variants(core).into_iter().flat_map(extend).collect()
}

/// The [`variants`] and [`extended_variants`] of every core.
pub fn all_variants() -> impl Iterator<Item = ConfigBuilder> {
    cores().flat_map(|core| [variants(core), extended_variants(core)].concat())
}
