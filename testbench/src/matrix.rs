//! The configurations that a regression sweeps.

use hwalloc_hdl::{Addressing, Design, Interface};
use hwalloc_spec::{
    Books, Config, ConfigBuilder, Core, Extension, Pools, Switch, all_variants, cores, describe,
};

/// Every core and switch, each on the shapes of heap that stress it.
pub fn regression_matrix() -> Vec<Config> {
    let mut matrix = Vec::new();
    // A core may have other requests on a bus than it has bare or with all of them.
    let as_on_a_bus = cores().map(|core| (core, describe(core).bus_extensions));
    let as_on_a_bus = as_on_a_bus.filter(|(_, ops)| !ops.is_empty());
    for variant in
        all_variants().chain(as_on_a_bus.map(|(core, ops)| Config::builder(core).ops(ops)))
    {
        let smallest = variant.smallest_heap().build().expect("a variant is valid");
        // Small, so that it is often full; no power of two, at an odd base; and large, ending at 2^32.
        let large = 16 * smallest.description().limits.regression_blocks;
        let odd = (large * 25 / 64).min(40_000);
        matrix.extend([
            variant.heap(224),
            variant.heap(odd).base(0x1230),
            variant.heap(large).base((1 << 32) - large),
        ]);
    }
    for core in cores() {
        let (plain, description) = (Config::builder(core), describe(core));
        matrix.push(match description.takes(Switch::Header) {
            true => plain.min_block(64).header(16),
            false => {
                let least = description.limits.min_block;
                plain.min_block(least).heap(250 * least)
            }
        });
    }
    matrix.into_iter().map(|options| options.build().expect("these options are valid")).collect()
}

/// Every core behind each wrapper that it can have, and the options that only a wrapper has.
pub fn wrapper_matrix() -> Vec<(Config, Interface)> {
    use Interface::*;
    let small = |core| Config::builder(core).heap(1504).base(0x1230);
    let each_core = cores()
        .map(small)
        .chain([small(Core::Eft).books(Books::Memory).cache(1)])
        .flat_map(|core| {
            [
                (core, Axi4Lite),
                (core, Wishbone(Addressing::Word)),
                (core, Apb),
                (core, Cfu),
                (core, NativeWithRam),
                (core.ports(3), Axi4Stream),
            ]
        });
    let (eft, pbs) = (small(Core::Eft), small(Core::Pbs));
    let list = |pool| {
        Config::builder(Core::Pool).base(0x1240).pools(Pools::new([pool]).expect("it is valid"))
    };
    let options = [
        (list((64, 16)), FreeList),
        (list((96, 5)).ops(&[Extension::Retain]).count_bits(3), FreeList),
        (small(Core::Pool).ops(&[Extension::Retain]).direct(), Wishbone(Addressing::Word)),
        (eft.ops(&[Extension::Collect]).direct(), Axi4Lite),
        (eft.ops(&[Extension::Retain, Extension::Inspect]).direct(), Apb),
        (pbs.ops(&[Extension::Retain]).direct(), Wishbone(Addressing::Byte)),
        (eft.ops(&[Extension::Collect, Extension::Resize, Extension::Inspect]), Pcpi),
        (small(Core::Ema), Pcpi),
        (pbs.interval(1).latency(4).ports(4), Native),
    ];
    let design = |(core, interface): (ConfigBuilder, _)| {
        let design = Design::new(&core.build().expect("these options are valid"), interface);
        design.ok().map(|design| (*design.config(), interface))
    };
    each_core.chain(options).filter_map(design).collect()
}
