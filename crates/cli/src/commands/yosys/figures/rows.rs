//! The configurations on the page, and their measurement.

use std::fs;

use anyhow::Result;
use hwalloc_hdl::{Addressing, Design, Interface, ModuleName};
use hwalloc_host::{Tool, cache_dir, write_file};
use hwalloc_spec::{Books, Bytes, Config, ConfigBuilder, Core, Extension, Fit};
use hwalloc_synth::{Area, Device, Netlist, Ports, SEEDS, Workspace, median};
use sha2::{Digest, Sha256};

use crate::output;

/// A core on a device.
#[derive(Clone, Copy)]
pub struct Point {
    pub device: Device,
    pub config: Config,
    pub interface: Interface,
}

pub struct Row {
    pub point: Point,
    pub area: Area,
    /// `None` on a device that is not timed.
    pub fmax_mhz: Option<f64>,
}

pub fn points() -> Result<Vec<Point>> {
    use Device::{Ecp5_85k as ECP5, Gw1nr9 as GOWIN, Ice40Hx8k as ICE40, Xc7z020 as XILINX};
    const K: u64 = 1 << 10;
    const M: u64 = 1 << 20;
    let [rbs, obs, ema, pbs, eft] =
        [Core::Rbs, Core::Obs, Core::Ema, Core::Pbs, Core::Eft].map(Config::builder);
    let on_a_bus = [Extension::Size, Extension::Resize, Extension::Aligned];
    let series: &[(Device, ConfigBuilder, &[u64])] = &[
        (ICE40, eft, &[4 * K, 16 * K, 128 * K]),
        (ICE40, eft.ops(&on_a_bus), &[128 * K]),
        (ICE40, eft.ops(&[Extension::Retain]), &[128 * K]),
        (ICE40, eft.ops(&[Extension::Collect]), &[128 * K]),
        (ICE40, eft.ops(&[Extension::Inspect]), &[128 * K]),
        (ICE40, eft.parity(), &[128 * K]),
        (ICE40, pbs, &[K, 4 * K, 16 * K]),
        (ICE40, pbs.ops(&[Extension::Retain]), &[16 * K]),
        (ICE40, pbs.parity(), &[16 * K]),
        (ICE40, pbs.interval(2), &[16 * K]),
        (ICE40, pbs.interval(1), &[16 * K]),
        (ICE40, pbs.interval(1).latency(4), &[16 * K]),
        (ICE40, obs, &[4 * K, M, 16 * M]),
        (ICE40, rbs, &[4 * K, 16 * M]),
        (ICE40, ema, &[256, K, 4 * K]),
        (ICE40, ema.fit(Fit::Exact), &[K]),
        (ECP5, eft, &[16 * K, 256 * K, M]),
        (ECP5, eft.books(Books::Memory), &[32 * M]),
        (ECP5, pbs, &[16 * K, 256 * K]),
        (ECP5, pbs.interval(1).latency(4), &[256 * K]),
        (ECP5, obs, &[16 * K, 256 * K]),
        (ECP5, rbs, &[256 * K]),
        (ECP5, ema, &[K]),
        (GOWIN, eft, &[32 * K]),
        (GOWIN, pbs, &[16 * K]),
        (GOWIN, obs, &[32 * K]),
        (XILINX, eft, &[16 * K, M]),
        (XILINX, pbs, &[16 * K, M]),
    ];
    let point = |&(device, core, heaps): &(Device, ConfigBuilder, &'static [u64])| {
        heaps.iter().map(move |&heap| Point::new(device, core.heap(heap), Interface::Native))
    };
    let wishbone = Interface::Wishbone(Addressing::Word);
    let crowd = |core: ConfigBuilder| {
        core.heap(64 * K).min_block(64).ops(&[Extension::Retain]).count_bits(3).ports(8)
    };
    // As the benchmark of docs/start/soc.md has them.
    let on_a_soc = |core: ConfigBuilder| core.heap(256 * K).base(0x2000_0000);
    let wrapped = [
        (ICE40, eft.heap(128 * K), wishbone),
        (ICE40, eft.heap(128 * K), Interface::Axi4Lite),
        (ICE40, eft.heap(128 * K), Interface::Cfu),
        (ICE40, crowd(eft), Interface::Axi4Stream),
        (ICE40, crowd(pbs.interval(1).latency(4)), Interface::Axi4Stream),
        (ECP5, on_a_soc(eft), Interface::Cfu),
        (ECP5, on_a_soc(eft), wishbone),
        (ECP5, on_a_soc(pbs), Interface::Cfu),
        (ECP5, on_a_soc(obs.header(16)), wishbone),
    ];
    let wrapped = wrapped.map(|(device, core, interface)| Point::new(device, core, interface));
    wrapped.into_iter().chain(series.iter().flat_map(point)).collect()
}

impl Point {
    fn new(device: Device, core: ConfigBuilder, interface: Interface) -> Result<Self> {
        Ok(Self { device, config: *Design::new(&core.build()?, interface)?.config(), interface })
    }

    pub fn is_bare(&self) -> bool {
        hwalloc_sim::is_bare(&self.config, self.interface)
    }

    /// The core's name, with the option that sets it apart.
    pub fn label(&self) -> String {
        let options = self.config.arguments() + self.interface.arguments();
        let heap = format!(" --heap {}", Bytes(self.config.heap()).argument());
        options.replace("--core ", "").replace(&heap, "")
    }

    /// Measures it, unless the same Verilog has been through the same tools before.
    pub fn measure(self, versions: &[(Tool, String)]) -> Result<Row> {
        let Self { device, config, interface } = self;
        let name = ModuleName::default_for(config.core());
        let verilog = Design::new(&config, interface)?.verilog(&name, None)?;
        let own = versions.iter().filter(|(tool, _)| device.tools().any(|used| used == *tool));
        let tools = Vec::from_iter(own.map(|(_, version)| version));
        let key = Sha256::digest(format!("{tools:?} {device} {SEEDS:?} {verilog}"));
        let saved = cache_dir("figures")?.join(format!("{key:x}.json"));
        if let Some((area, fmax_mhz)) =
            fs::read(&saved).ok().and_then(|json| serde_json::from_slice(&json).ok())
        {
            return Ok(Row { point: self, area, fmax_mhz });
        }

        output::note(format_args!("measuring {} on the {device}", self.label()));
        let workspace = Workspace::new(None)?;
        let netlist = Netlist::synthesize(&workspace, device, &verilog, name.as_str())?;
        let placements =
            if device.is_timed() { netlist.place(Ports::Registered, &SEEDS)? } else { Vec::new() };
        let (area, fmax_mhz) = (netlist.area(), median(&placements).map(|run| run.timing.fmax_mhz));
        write_file(&saved, serde_json::to_vec(&(area, fmax_mhz))?)?;
        Ok(Row { point: self, area, fmax_mhz })
    }
}

impl Row {
    /// The time that `cycles` take at the clock rate.
    pub fn nanoseconds(&self, cycles: f64) -> Option<f64> {
        Some(cycles * 1000.0 / self.fmax_mhz?)
    }

    /// The longest that any alloc or free keeps the core busy, in nanoseconds.
    pub fn worst_busy_ns(&self) -> Option<f64> {
        let worst = self.point.config.worst_case(1);
        self.nanoseconds(worst.alloc.busy.max(worst.free.busy) as f64)
    }

    /// The longest wait for an alloc's answer, in nanoseconds.
    pub fn worst_alloc_ns(&self) -> Option<f64> {
        self.nanoseconds(self.point.config.worst_case(1).alloc.answer as f64)
    }

    /// Whether the block RAMs that the core leaves can hold its heap, as 32-bit words.
    pub fn heap_fits_too(&self) -> bool {
        let Point { device, config, .. } = self.point;
        self.area.brams + device.brams_for(config.heap() / 4, 32) <= device.capacity().brams
    }
}
