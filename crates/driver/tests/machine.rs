//! The cycle-level model behind the registers, with a heap in this process, for testing drivers.
//!
//! It stands for a bus that serves one master at a time: an access that would hang one panics.

use std::{
    alloc::{self, Layout},
    cell::RefCell,
    collections::HashMap,
};

use hwalloc_driver::Bus;
use hwalloc_model::Model;
use hwalloc_regmap::{Access, Wait, register, registers};
use hwalloc_spec::{Config, Core, Extension::Size, Inputs, Op, Request, Response, Status};

use crate::{
    cache::{Cache, CacheKind},
    common::dut::ON_A_BUS,
};

/// The CPU sees the heap at its base, modulo this.
const CONGRUENCE: usize = 4096;

pub struct Machine {
    config: Config,
    crossbar: bool,
    memory: *mut u8,
    /// Bytes by which the CPU's addresses are not the core's, modulo `CONGRUENCE`.
    skew: usize,
    state: RefCell<State>,
}

struct State {
    model: Model,
    inputs: Inputs,
    unanswered: bool,
    busy: bool,
    sweeping: bool,
    answer: Response,
    /// FREE_SIZE, or OPERAND.
    operand: u32,
    queried: u32,
    /// Each live block's address and bytes.
    live: Vec<(u32, u32)>,
    /// The table of pbs: by minimum block, the bytes of the block that was last granted there.
    granted: HashMap<u32, u32>,
    peak: u32,
    /// The bytes of the last init.
    managed: u32,
    /// POOL, and by the bytes of a block: the most such blocks that have been live.
    chosen_pool: u32,
    most_live: HashMap<u32, u32>,
    failed_allocs: u32,
    bad_frees: u32,
    accesses: u32,
    cache: Option<Cache>,
}

impl State {
    /// A bit for each size of free buddy within the one of `bytes` at `offset`.
    fn stocked(&self, config: &Config, offset: u32, bytes: u32) -> u32 {
        let start_of = |address: u32| address - config.base() - config.header();
        let meets = |&(address, size): &(u32, u32)| {
            start_of(address) < offset + bytes && offset < start_of(address) + size
        };
        match (
            bytes >= config.min_block() && offset < self.managed,
            self.live.iter().find(|it| meets(it)),
        ) {
            (false, _) => 0,
            (_, Some(&(_, size))) if size >= bytes => 0,
            (_, None) if offset + bytes <= self.managed => bytes / config.min_block(),
            _ => {
                self.stocked(config, offset, bytes / 2)
                    | self.stocked(config, offset + bytes / 2, bytes / 2)
            }
        }
    }

    fn in_use(&self) -> u32 {
        self.live.iter().map(|block| block.1).sum()
    }

    fn live_of(&self, bytes: u32) -> u32 {
        self.live.iter().filter(|block| block.1 == bytes).count() as u32
    }
}

impl Machine {
    pub fn new(config: Config, crossbar: bool) -> Self {
        let config = config.on_a_bus();
        let layout = Self::layout(&config);
        // SAFETY: the layout is not empty, and exactly its bytes are written.
        let memory = unsafe {
            let memory = alloc::alloc(layout);
            memory.write_bytes(0xa5, layout.size());
            memory
        };
        let state = State {
            model: Model::new(&config),
            inputs: Inputs { rsp_ready: true, mem_ready: true, ..Inputs::default() },
            unanswered: false,
            busy: true,
            sweeping: false,
            answer: Response::default(),
            operand: 0,
            queried: 0,
            live: Vec::new(),
            granted: HashMap::new(),
            peak: 0,
            managed: config.heap() as u32,
            chosen_pool: 0,
            most_live: HashMap::new(),
            failed_allocs: 0,
            bad_frees: 0,
            accesses: 0,
            cache: None,
        };
        Self { config, crossbar, memory, skew: 0, state: state.into() }
    }

    /// Moves the heap, so that the CPU and the core disagree on what is aligned.
    pub fn seen_further_up(mut self, bytes: usize) -> Self {
        self.skew = bytes;
        self
    }

    /// Puts a cache between the CPU and the heap, which the core does not see.
    pub fn behind_cache(self, kind: CacheKind) -> Self {
        // SAFETY: the heap lives as long as the cache, and is used by one thread.
        let cache = unsafe { Cache::new(kind, self.start(), self.config.heap() as usize) };
        self.state.borrow_mut().cache = Some(cache);
        self
    }

    pub fn flush(&self, start: usize, bytes: usize) {
        self.state.borrow_mut().cache.as_mut().expect("a cache").flush(start, bytes);
    }

    /// Lets the core set itself up, and then overwrites the heap as a test of memory would.
    pub fn run_boot_code(&self) {
        while self.read(register("PROGRESS").offset as usize) != 0 {}
        // SAFETY: these are the heap's bytes, and no block is live.
        unsafe { (self.start() as *mut u8).write_bytes(0xaa, self.config.heap() as usize) };
    }

    fn layout(config: &Config) -> Layout {
        Layout::from_size_align(config.heap() as usize + CONGRUENCE, CONGRUENCE).unwrap()
    }

    /// Where the CPU sees the heap's first byte.
    pub fn start(&self) -> usize {
        self.memory.expose_provenance() + (self.config.base() as usize + self.skew) % CONGRUENCE
    }

    /// Whether `size` bytes from `pointer` lie in the payload of one live block.
    pub fn owns(&self, pointer: *mut u8, size: usize) -> bool {
        self.state.borrow().live.iter().any(|&(address, bytes)| {
            let payload = self.start() + (address - self.config.base()) as usize;
            let end = payload + (bytes - self.config.header()) as usize;
            payload <= pointer.addr() && pointer.addr() + size <= end
        })
    }

    /// The accesses to registers so far.
    pub fn accesses(&self) -> u32 {
        self.state.borrow().accesses
    }

    fn tick(&self, state: &mut State) {
        let outputs = state.model.tick(&state.inputs);
        state.inputs.mem_rvalid = outputs.mem_valid && !outputs.mem_we;
        if outputs.mem_valid {
            let offset = (outputs.mem_addr - self.config.base()) as usize;
            assert!(offset + 4 <= self.config.heap() as usize);
            let memory = state.cache.as_mut().map_or(self.start(), Cache::memory);
            let word = (memory + offset) as *mut u32;
            // SAFETY: the word is inside the heap, and the core aligns it.
            unsafe {
                if outputs.mem_we {
                    *word = outputs.mem_wdata;
                } else {
                    state.inputs.mem_rdata = *word;
                }
            }
        }
        state.busy &= state.unanswered || !outputs.req_ready;
        state.inputs.req_valid &= !outputs.req_ready;
        if outputs.rsp_valid {
            (state.unanswered, state.answer) = (false, outputs.rsp);
            self.account(state);
        }
    }

    fn account(&self, state: &mut State) {
        let Request { op, size, addr, .. } = state.inputs.req;
        let in_use = state.in_use();
        let is_alone = state.live.contains(&(addr, self.config.block_for(size) as u32));
        let is_the_rest = || !is_alone && addr - self.config.base() + size == in_use;
        match (op, state.answer.status) {
            (Op::Alloc | Op::Aligned, Status::Ok) => {
                let bytes = self.config.block_for(size) as u32;
                state.live.push((state.answer.addr, bytes));
                if self.config.description().has_pools() {
                    let live = state.live_of(bytes);
                    let most = state.most_live.entry(bytes).or_default();
                    *most = live.max(*most);
                }
                state.granted.insert(state.answer.addr / self.config.min_block(), bytes);
            }
            (Op::Alloc | Op::Aligned, Status::OutOfMemory) => state.failed_allocs += 1,
            (Op::Resize, Status::Ok) => {
                let block = state.live.iter_mut().find(|block| block.0 == addr);
                block.expect("a live block").1 = self.config.block_for(size) as u32;
            }
            (Op::Sweep, Status::Ok) => state.live.retain(|block| block.0 != state.answer.addr),
            (Op::Free, Status::Ok) if state.answer.addr != 0 => {}
            // To place its heap, a driver takes all of ema's chunks and frees those after the start.
            (Op::Free, Status::Ok) if self.config.free_needs_size() && is_the_rest() => {
                state.live = vec![(self.config.base(), addr - self.config.base())]
            }
            (Op::Free, Status::Ok) => {
                let place =
                    state.live.iter().position(|block| block.0 == addr).expect("a live block");
                let (_, bytes) = state.live.swap_remove(place);
                if self.config.free_needs_size() {
                    assert_eq!(size.next_multiple_of(self.config.min_block()), bytes);
                }
            }
            (Op::Free, _) => state.bad_frees += 1,
            (Op::Sweep, _) => state.sweeping = false,
            (Op::Init, Status::Ok) => {
                state.managed = size;
                (state.live, state.peak, state.sweeping) = (Vec::new(), 0, false)
            }
            _ => {}
        }
        state.peak = state.peak.max(state.in_use());
    }

    /// A request of the direct window or the sweeper, which leaves the registers' answer as it was.
    fn directly(&self, state: &mut State, request: Request) -> u32 {
        state.accesses += 1;
        while state.busy {
            self.tick(state);
        }
        let shown = state.answer;
        (state.inputs.req, state.inputs.req_valid, state.unanswered, state.busy) =
            (request, true, true, true);
        while state.unanswered {
            self.tick(state);
        }
        std::mem::replace(&mut state.answer, shown).addr
    }

    /// The offset in the direct window, if the access is there.
    fn in_window(&self, offset: usize) -> Option<u32> {
        let window = register("DIRECT").constant(&self.config).filter(|&window| window != 0)?;
        assert!(
            offset < 2 * window as usize && (offset < window as usize || offset.is_multiple_of(16))
        );
        (offset as u32).checked_sub(window)
    }

    /// Spends a cycle, and any more that the register waits for. Returns its name.
    fn access(&self, state: &mut State, offset: usize, access: Access) -> &'static str {
        let register = registers(&self.config)
            .find(|each| each.offset as usize == offset && each.access == access)
            .expect("an access that the core does not refuse");
        state.accesses += 1;
        if let Some(cache) = &mut state.cache {
            cache.let_time_pass();
        }
        if state.sweeping && !state.unanswered {
            self.directly(state, Request::sweep());
        }
        self.tick(state);
        while match register.wait {
            Wait::Never => false,
            Wait::Answer => state.unanswered,
            Wait::Idle => state.busy,
        } {
            let needs_bus = self.config.has_memory_port();
            assert!(self.crossbar || !needs_bus, "{} would hang a shared bus", register.name);
            self.tick(state);
        }
        register.name
    }
}

impl Bus for &Machine {
    fn read(&self, offset: usize) -> u32 {
        let state = &mut *self.state.borrow_mut();
        if let Some(offset) = self.in_window(offset) {
            return self.directly(state, Request::alloc(offset / 16 * self.config.min_block()));
        }
        match self.access(state, offset, Access::Read) {
            "ADDRESS" => state.answer.addr,
            "STATUS" => state.answer.status as u32,
            "PROGRESS" => {
                u32::from(state.busy)
                    | u32::from(state.unanswered) << 1
                    | u32::from(state.sweeping) << 2
            }
            "IN_USE" => state.in_use(),
            "PEAK" => state.peak,
            "FAILED_ALLOCS" => state.failed_allocs,
            "BAD_FREES" => state.bad_frees,
            "BLOCK_SIZE" if self.config.serves(Op::Size) => state.answer.addr,
            "BLOCK_SIZE" => {
                let place = state.queried / self.config.min_block();
                state.granted.get(&place).copied().unwrap_or(self.config.min_block())
            }
            name @ ("POOL_FREE" | "POOL_LEAST" | "POOL_SIZE") => {
                let pool = self.config.pools().unwrap().iter().nth(state.chosen_pool as usize);
                pool.map_or(0, |(bytes, count)| match name {
                    "POOL_SIZE" => bytes,
                    "POOL_FREE" => count - state.live_of(bytes),
                    _ => count - state.most_live.get(&bytes).unwrap_or(&0),
                })
            }
            "STOCKED" => 1 << 31 | state.stocked(&self.config, 0, 1 << 31),
            // No driver acts on it.
            "FAULTS" => 0,
            name => register(name).constant(&self.config).unwrap(),
        }
    }

    fn write(&self, offset: usize, value: u32) {
        let state = &mut *self.state.borrow_mut();
        if self.in_window(offset) == Some(0) {
            self.directly(state, Request::free(value, 0));
            return;
        }
        state.inputs.req = match self.access(state, offset, Access::Write) {
            "ALLOC" => Request::alloc(value),
            "FREE" => Request::free(value, state.operand),
            "INIT" => Request::new(Op::Init, value, state.operand),
            "RESIZE" => Request::resize(value, state.operand),
            "ALIGNED" => Request::aligned(value, state.operand),
            "RETAIN" => Request::retain(value, state.operand),
            "MARK" => Request::mark(value),
            "SWEEP" => Request::sweep(),
            "EXTENT" => Request::extent(value),
            "LARGEST" => Request::largest(),
            "SWEEP_ALL" => {
                state.sweeping = true;
                Request::sweep()
            }
            "QUERY" if self.config.serves(Op::Size) => Request::size(value),
            "FREE_SIZE" | "OPERAND" => return state.operand = value,
            "POOL" => return state.chosen_pool = value,
            "QUERY" => return state.queried = value,
            _ => {
                return (state.peak, state.failed_allocs, state.bad_frees) = (state.in_use(), 0, 0);
            }
        };
        (state.inputs.req_valid, state.unanswered, state.busy) = (true, true, true);
    }
}

impl Drop for Machine {
    fn drop(&mut self) {
        // SAFETY: `new` allocated it with this layout.
        unsafe { alloc::dealloc(self.memory, Self::layout(&self.config)) }
    }
}

/// Every core, with the headers, blocks and bases that make a driver's work hard.
pub fn awkward_configs() -> impl Iterator<Item = Config> {
    let on = |core| Config::builder(core).heap(6000).base(0x8000_0430);
    [
        on(Core::Rbs),
        on(Core::Obs).base(0),
        on(Core::Obs).header(16),
        on(Core::Obs).header(24).min_block(64).heap(6400).base(0xffff_e700),
        on(Core::Ema),
        on(Core::Ema).min_block(2).base(0),
        on(Core::Pbs),
        on(Core::Pbs).min_block(1).base(0).heap(4096).interval(1),
        on(Core::Pbs).ops(&[Size]),
        on(Core::Eft).ops(&ON_A_BUS),
        on(Core::Eft).ops(&ON_A_BUS).min_block(4).base(0),
        on(Core::Eft).ops(&[Size]),
        on(Core::Eft).ops(&ON_A_BUS).min_block(4).direct(),
        on(Core::Pbs).direct().base(0),
    ]
    .into_iter()
    .map(|builder| builder.build().unwrap())
}
