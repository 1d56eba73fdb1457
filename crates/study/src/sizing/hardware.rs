//! What a core costs on one heap.

use hwalloc_hdl::{Design, Interface};
use hwalloc_spec::{ConfigBuilder, WorstCase};

use super::devices::{OnDevice, on_devices};
use crate::StudyError;

/// A core built for one heap size.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct CoreOnHeap {
    pub heap: u64,
    /// Absent if the core cannot have such a heap.
    pub worst_case: Option<WorstCase>,
    /// The limit that the heap passes, as a model or as RTL.
    pub past_limit: Option<String>,
    /// The core's own RAM. It is absent past a limit, as are the rest.
    pub ram_bits: Option<u64>,
    /// Its books in memory, if it keeps any there.
    pub books_bytes: u64,
    /// The heap, that RAM and those books.
    pub total_bytes: Option<u64>,
    pub devices: Vec<OnDevice>,
}

impl CoreOnHeap {
    pub(super) fn new(
        options: ConfigBuilder,
        mem_latency: u32,
        heap: u64,
    ) -> Result<Self, StudyError> {
        let config = options.heap(heap).build();
        let worst_case = config.as_ref().ok().map(|config| config.worst_case(mem_latency));
        let books_bytes = config.as_ref().map_or(0, |config| config.books_bytes().into());
        let (mut ram_bits, mut devices, mut past_limit) = (None, Vec::new(), None);
        match config.and_then(|config| config.check_rtl_limits().map(|()| config)) {
            Ok(config) => {
                let design = Design::new(&config, Interface::default())?;
                devices = on_devices(&config, &design.rams(), *ram_bits.insert(design.ram_bits()));
            }
            Err(refusal) => past_limit = refusal.to_string().lines().next().map(str::to_owned),
        }
        let total_bytes = ram_bits.map(|bits| heap + bits.div_ceil(8) + books_bytes);
        Ok(Self { heap, worst_case, past_limit, ram_bits, books_bytes, total_bytes, devices })
    }
}
