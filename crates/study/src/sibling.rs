//! The options of a core that stands beside another.

use hwalloc_spec::{Candidate, Config, ConfigBuilder, Switch};

/// `core` with its default switches, and with the base, minimum block and header of `config` as
/// far as it can have them. The core of `config` itself keeps every option.
pub fn sibling(config: &Config, core: Candidate) -> ConfigBuilder {
    if core == Candidate::of(config) {
        return config.to_builder();
    }
    let options = with_min_block(core, config.min_block().into()).base(config.base().into());
    match config.header() {
        header @ 1.. if options.description().takes(Switch::Header) => {
            options.header(header.into())
        }
        _ => options,
    }
}

/// `core` with the nearest minimum block that it can have.
pub(crate) fn with_min_block(core: Candidate, bytes: u64) -> ConfigBuilder {
    core.builder().min_block(bytes.max(core.builder().description().limits.min_block))
}
