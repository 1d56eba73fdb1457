//! cocotb drives each wrapper in Icarus, and expects the reference's answers.

use std::{collections::HashMap, fs, path::Path};

use hwalloc_policy::Reference;
use hwalloc_regmap::{Access, registers};
use hwalloc_spec::{Books, Config, ConfigBuilder, Core, Extension, Fit, Op, Request, Status};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use crate::{
    common::{dut::ON_A_BUS, hwalloc, in_repository},
    generate, small, succeed, tool,
};

/// Requests with their answers, and the counters after each.
struct Script {
    config: Config,
    reference: Reference,
    steps: Vec<Value>,
    /// The bytes of each live block.
    sizes: HashMap<u32, u32>,
    peak: u32,
    failed_allocs: u32,
    bad_frees: u32,
}

impl Script {
    /// Returns the address of a block that was granted.
    fn ask(&mut self, request: Request) -> Option<u32> {
        let sizes = &mut self.sizes;
        let response = self.reference.answer(request);
        let ok = response.status == Status::Ok;
        let block = if ok { self.config.block_for(request.size) as u32 } else { 0 };
        match (request.op, response.status) {
            (Op::Alloc | Op::Aligned, Status::OutOfMemory) => self.failed_allocs += 1,
            (Op::Alloc | Op::Aligned | Op::Resize, Status::Ok) => {
                _ = sizes.insert(response.addr, block)
            }
            (Op::Sweep, Status::Ok) => _ = sizes.remove(&response.addr),
            (Op::Free, Status::Ok) if response.addr > 0 => {}
            (Op::Free, Status::Ok) => _ = sizes.remove(&request.addr),
            (Op::Free, _) => self.bad_frees += 1,
            (Op::Init, Status::Ok) => (*sizes, self.peak) = (HashMap::new(), 0),
            _ => {}
        }
        let in_use: u32 = sizes.values().sum();
        self.peak = self.peak.max(in_use);
        self.steps.push(json!({
            "op": request.op.to_string(),
            "size": request.size,
            "code": request.op.code(),
            "operands": u64::from(request.addr) << 32 | u64::from(request.size),
            "address": if matches!(request.op, Op::Alloc | Op::Aligned) { response.addr } else { request.addr },
            "answer": response.addr,
            "alignment": request.addr,
            "status": response.status as u8,
            "block": block,
            "in_use": in_use,
            "peak": self.peak,
            "failed_allocs": self.failed_allocs,
            "bad_frees": self.bad_frees,
        }));
        ok.then_some(response.addr)
    }

    /// Mostly sound requests, with the kinds of bad free that every core catches.
    fn mix(&mut self, random: &mut impl Rng, requests: usize) {
        let mut live = Vec::new();
        for _ in 0..requests {
            let roll = random.random_range(0..100);
            if roll < 50 || live.is_empty() {
                let largest = 1 << random.random_range(3..10);
                let size = random.random_range(1..largest);
                let request = if self.config.serves(Op::Aligned) && roll < 15 {
                    Request::aligned(size, 1 << random.random_range(0..9))
                } else {
                    Request::alloc(size)
                };
                live.extend(self.ask(request).map(|address| (address, size)));
                continue;
            }
            let (address, size) = live.swap_remove(random.random_range(0..live.len()));
            if self.config.serves(Op::Resize) && (55..70).contains(&roll) {
                let wanted = random.random_range(1..2 * size + 32);
                let resized = self.ask(Request::resize(address, wanted)).is_some();
                live.push((address, if resized { wanted } else { size }));
                continue;
            }
            if self.config.serves(Op::Retain) && (70..80).contains(&roll) {
                self.ask(Request::retain(address, 99));
                self.ask(Request::retain(address, 1));
                live.extend([(address, size); 2]);
                continue;
            }
            if self.config.serves(Op::Mark) && (70..73).contains(&roll) {
                live.iter().for_each(|&(kept, _)| _ = self.ask(Request::mark(kept)));
                while self.ask(Request::sweep()).is_some() {}
                continue;
            }
            if self.config.serves(Op::Extent) && (80..90).contains(&roll) {
                let after = address + self.config.block_for(size) as u32;
                [address, after].into_iter().for_each(|at| _ = self.ask(Request::extent(at)));
                self.ask(Request::largest());
            }
            if roll < 55 {
                self.ask(Request::free(address + 1, size));
            }
            self.ask(Request::free(address, size));
            if roll >= 95 && !self.sizes.contains_key(&address) {
                self.ask(Request::free(address, size));
            }
        }
    }

    fn steps(config: Config) -> Vec<Value> {
        let mut script = Self {
            config,
            reference: Reference::new(&config),
            steps: Vec::new(),
            sizes: HashMap::new(),
            peak: 0,
            failed_allocs: 0,
            bad_frees: 0,
        };
        let mut random = ChaCha8Rng::seed_from_u64(1);
        let books = place_for_books(&config);
        if let Some(books) = books {
            script.reference.answer(config.whole_init(books));
        }
        // Several tests begin with this one.
        script.ask(Request::alloc(24));
        script.mix(&mut random, 200);
        script.ask(Request::new(Op::Init, config.heap() as u32 - 64, books.unwrap_or(0)));
        script.mix(&mut random, 80);
        let outside = Request::free(config.base().wrapping_sub(64), 16);
        for refused in [Request::alloc(0), Request::alloc(u32::MAX), Request::init(0), outside] {
            assert_eq!(script.ask(refused), None);
        }
        script.steps
    }
}

fn place_for_books(config: &Config) -> Option<u32> {
    let heap_end = || (config.base() + config.heap() as u32).next_multiple_of(64);
    config.description().books_in_memory.then(heap_end)
}

fn run_cocotb(builder: ConfigBuilder, options: &str) {
    let config = builder.build().unwrap();
    let folder = tempfile::tempdir().unwrap();
    let description = generate(folder.path(), &format!("{} --bus {options}", config.arguments()));
    let readable = registers(&config).filter(|register| register.access == Access::Read);
    let bus = options.split(' ').next().unwrap();
    let mut tests = match bus {
        "native" if config.ports() > 1 => vec!["test_ports"],
        "native" => vec!["test_heap_ram"],
        "axi4-stream" => vec!["test_axi4_stream"],
        "axi4-lite" => vec!["test_registers", "test_axi4_lite"],
        "wishbone" => vec!["test_registers", "test_wishbone"],
        _ => vec!["test_registers"],
    };
    tests.extend(config.is_direct().then_some("test_direct"));
    tests.extend(config.serves(Op::Sweep).then_some("test_sweeper"));
    let at_a_port = &description["port_worst_case_without_inits"];
    let plan = json!({
        "tests": tests,
        "bus": bus,
        "ports": config.ports(),
        "interval": config.interval(),
        "port_bounds": [at_a_port["alloc"]["answer"], at_a_port["free"]["answer"]],
        // With headers in the heap, random requests do not line the worst frees up.
        "reaches_bound": !config.has_memory_port(),
        "cycles": 300 * config.worst_case(1).free.busy.min(14),
        "window_bytes": description["window_bytes"],
        "addressing": if options.ends_with("byte") { "byte" } else { "word" },
        "code": config.description().code,
        "has_master": config.has_memory_port(),
        "features": hwalloc_regmap::register("FEATURES").constant(&config),
        "books": place_for_books(&config),
        "books_bytes": config.books_bytes(),
        "base": config.base(),
        "heap": config.heap(),
        "min_block": config.min_block(),
        "header": config.header(),
        "registers": description["registers"],
        "readable": Vec::from_iter(readable.map(|register| register.offset)),
        "steps": Script::steps(config),
    });
    run_plan(folder.path(), &plan);
}

fn run_plan(folder: &Path, plan: &Value) {
    fs::write(folder.join("plan.json"), plan.to_string()).unwrap();
    let runner = in_repository("integration/tests/buses/run.py");
    succeed(tool("python3", folder).arg(runner).arg("."));
}

#[test]
fn the_packet_buffer_delivers_every_byte_and_leaks_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let example = fs::read_to_string(in_repository("examples/packet_buffer.v")).unwrap();
    let command = example.lines().find_map(|line| line.strip_prefix("//   hwalloc ")).unwrap();
    hwalloc().args(command.split(' ')).current_dir(&folder).assert().success();
    fs::write(folder.path().join("dut.v"), example.replace("module packet_buffer", "module dut"))
        .unwrap();
    run_plan(folder.path(), &json!({"tests": ["test_packet_buffer"]}));
}

macro_rules! cocotb_tests {
    ($($name:ident: $builder:expr, $options:literal;)+) => {$(
        #[test]
        fn $name() {
            run_cocotb($builder, $options);
        }
    )+};
}

cocotb_tests! {
    rbs_on_axi4_lite: small(Core::Rbs).header(8), "axi4-lite";
    obs_on_axi4_lite: small(Core::Obs), "axi4-lite";
    ema_on_axi4_lite: small(Core::Ema), "axi4-lite";
    pbs_on_axi4_lite: small(Core::Pbs).base(0), "axi4-lite";
    pbs_at_interval_1_on_axi4_lite: small(Core::Pbs).interval(1), "axi4-lite";
    eft_on_axi4_lite: small(Core::Eft).ops(&ON_A_BUS), "axi4-lite";
    eft_on_wishbone: small(Core::Eft).ops(&ON_A_BUS).base(0), "wishbone";
    books_in_memory_on_axi4_lite: small(Core::Eft).books(Books::Memory).ops(&ON_A_BUS), "axi4-lite";
    books_in_memory_on_wishbone: small(Core::Eft).books(Books::Memory).ops(&ON_A_BUS), "wishbone";
    eft_without_ops_on_wishbone: small(Core::Eft).ops(&[]), "wishbone";
    pbs_with_size_on_wishbone: small(Core::Pbs).ops(&[Extension::Size]), "wishbone";
    rbs_on_wishbone: small(Core::Rbs).fast_return(), "wishbone --addressing byte";
    obs_on_wishbone: small(Core::Obs), "wishbone";
    ema_on_wishbone: small(Core::Ema).fit(Fit::Exact).min_block(32).base(0), "wishbone";
    pool_on_axi4_lite: small(Core::Pool).ops(&[Extension::Size]), "axi4-lite";
    pool_on_wishbone: small(Core::Pool).ops(&[]), "wishbone";
    pbs_on_wishbone: small(Core::Pbs), "wishbone --addressing byte";
    pbs_at_interval_2_on_wishbone: small(Core::Pbs).interval(2), "wishbone";
    eft_counting_on_apb: small(Core::Eft).ops(&[Extension::Size, Extension::Retain]), "apb";
    eft_collecting_on_wishbone: small(Core::Eft).ops(&[Extension::Collect, Extension::Inspect]), "wishbone";
    pbs_counting_at_latency_4_on_apb: small(Core::Pbs).interval(1).latency(4).ops(&[Extension::Retain]), "apb";
    ema_on_apb: small(Core::Ema), "apb";
    eft_direct_on_axi4_lite: small(Core::Eft).ops(&ON_A_BUS).direct(), "axi4-lite";
    eft_direct_on_wishbone: small(Core::Eft).ops(&[]).direct(), "wishbone";
    eft_collecting_directly_on_axi4_lite: small(Core::Eft).ops(&[Extension::Collect]).direct(), "axi4-lite";
    pbs_direct_on_wishbone: small(Core::Pbs).direct(), "wishbone --addressing byte";
    pbs_direct_on_apb: small(Core::Pbs).direct(), "apb";
    eft_on_a_stream: small(Core::Eft).ops(&ON_A_BUS), "axi4-stream";
    ema_on_two_streams: small(Core::Ema).ports(2), "axi4-stream";
    pbs_at_latency_4_on_three_streams: small(Core::Pbs).interval(1).latency(4).ports(3), "axi4-stream";
    eft_with_two_ports: small(Core::Eft).ports(2), "native";
    pbs_with_three_ports: small(Core::Pbs).ports(3), "native";
    pbs_at_interval_2_with_two_ports: small(Core::Pbs).interval(2).ports(2), "native";
    pbs_at_interval_1_with_sixteen_ports: small(Core::Pbs).interval(1).ports(16), "native";
    pbs_at_latency_4_with_three_ports: small(Core::Pbs).interval(1).latency(4).ports(3), "native";
    obs_with_two_ports_and_its_heap_ram: small(Core::Obs).ports(2), "native --heap-ram";
    rbs_with_its_heap_ram: small(Core::Rbs).base(0), "native --heap-ram";
    obs_with_its_heap_ram: small(Core::Obs), "native --heap-ram";
}
