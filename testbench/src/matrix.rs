//! The configurations that a regression sweeps.

use hwalloc_spec::{Config, ConfigBuilder, Core, Fit};

/// Every core and switch, each on the shapes of heap that stress it.
pub fn regression_matrix() -> Vec<Config> {
    // Small, so that it is often full; no power of two, at an odd base; and large, ending at 2^32.
    let shapes = |core: ConfigBuilder, odd: u64, large: u64| {
        [core.heap(224), core.heap(odd).base(0x1230), core.heap(large).base((1 << 32) - large)]
    };
    let [rbs, obs, ema, pbs] = [Core::Rbs, Core::Obs, Core::Ema, Core::Pbs].map(Config::builder);
    let mut matrix = Vec::new();
    matrix.extend([rbs, obs].into_iter().flat_map(|core| shapes(core, 40_000, 16 << 20)));
    matrix.extend([
        rbs.fast_find().heap(4000).header(8),
        rbs.fast_return().heap(4000).header(16),
        obs.min_block(64).header(16),
    ]);
    matrix.extend(
        [pbs, pbs.interval(2), pbs.interval(1)]
            .into_iter()
            .flat_map(|core| shapes(core, 40_000, 1 << 20)),
    );
    matrix.push(pbs.heap(1000).min_block(1));
    matrix.extend([ema, ema.fit(Fit::Exact)].into_iter().flat_map(|core| shapes(core, 1600, 4096)));
    matrix.into_iter().map(|options| options.build().expect("these options are valid")).collect()
}
