//! The answers that every core must give. It knows addresses, and nothing of cycles or circuits.

mod managed;

use std::collections::BTreeSet;

use hwalloc_spec::{BooksShape, Config, Op, Request, Response, Status};
use rustc_hash::FxHashMap;

use crate::{allocator::Extent, check::HeapFault, range::Ranges};
use managed::Managed;

/// The software reference for one configuration of any core.
///
/// ```
/// use hwalloc_policy::Reference;
/// use hwalloc_spec::{BooksShape, Config, Core, Request, Response, Status};
///
/// let mut heap = Reference::new(&Config::builder(Core::Obs).heap(224).build()?);
/// // 224 = 128 + 64 + 32, and the smallest of these that fits is split.
/// assert_eq!(heap.answer(Request::alloc(12)), Response::granted(192 + 4));
/// assert_eq!(heap.answer(Request::alloc(125)).status, Status::OutOfMemory);
/// heap.check()?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Reference {
    config: Config,
    managed_units: u64,
    heap: Managed,
    /// By offset: the references to a block besides its first.
    extra_references: FxHashMap<u64, u32>,
    /// During a collection, the offsets of the live blocks that are not marked.
    unmarked: Option<BTreeSet<u64>>,
}

/// `rsp_addr`, or why the request is refused.
type Answer = Result<u32, Status>;

fn require(condition: bool, otherwise: Status) -> Result<(), Status> {
    condition.then_some(()).ok_or(otherwise)
}

impl Reference {
    /// A core just after reset. Its whole heap is free, unless it first needs an init to place its books.
    pub fn new(config: &Config) -> Self {
        let units = if config.description().books_in_memory { 0 } else { config.blocks() };
        Self::managing(config, units.into())
    }

    fn managing(config: &Config, units: u64) -> Self {
        Self {
            config: *config,
            managed_units: units,
            heap: Managed::new(config, units),
            extra_references: FxHashMap::default(),
            unmarked: None,
        }
    }

    /// Carries out a request. A refusal changes nothing, but for the sweep that ends a collection.
    ///
    /// A free is a bad address unless it is of a live block. `rbs` and `obs` catch only some such frees.
    pub fn answer(&mut self, request: Request) -> Response {
        let Request { op, size, addr, .. } = request;
        let answer = match op {
            Op::Alloc if size > 0 => self.alloc(size),
            Op::Free if size > 0 || !self.config.free_needs_size() => self.free(addr, size),
            Op::Init => self.init(size, addr),
            _ if !self.config.serves(op) => Err(Status::BadRequest),
            Op::Size => self.live(addr).map(|block| self.bytes(block.units)),
            Op::Resize if size > 0 => self.resize(addr, size),
            Op::Aligned if size > 0 && addr.is_power_of_two() => self.aligned(size, addr),
            Op::Retain if size > 0 => self.retain(addr, size),
            Op::Mark => self.mark(addr),
            Op::Sweep => self.sweep(),
            Op::Extent => self.extent(addr),
            Op::Largest => Ok(self.bytes(self.heap.runs().map_or(0, Ranges::best_capacity))),
            _ => Err(Status::BadRequest),
        };
        answer.map_or_else(Response::from, Response::granted)
    }

    /// Checks the whole heap, in time that grows with its blocks.
    pub fn check(&self) -> Result<(), HeapFault> {
        self.heap.check(self.managed_units)
    }

    fn units(&self, bytes: u64) -> u64 {
        (bytes + u64::from(self.config.min_block()) - 1) >> self.config.block_shift()
    }

    fn bytes(&self, units: u64) -> u32 {
        (units << self.config.block_shift()) as u32
    }

    fn address(&self, offset: u64) -> u32 {
        self.config.base() + self.bytes(offset) + self.config.header()
    }

    fn offset(&self, address: u32) -> Result<u64, Status> {
        let bytes = address.checked_sub(self.config.base());
        let bytes = bytes.and_then(|bytes| bytes.checked_sub(self.config.header()));
        let whole = bytes.filter(|bytes| bytes.is_multiple_of(self.config.min_block()));
        Ok(self.units(whole.ok_or(Status::BadAddress)?.into()))
    }

    fn live(&self, address: u32) -> Result<Extent, Status> {
        self.heap.live(self.offset(address)?).ok_or(Status::BadAddress)
    }

    fn init(&mut self, size: u32, books: u32) -> Answer {
        if let Some(last_byte) = self.config.books_bytes().checked_sub(1) {
            require(books.is_multiple_of(BooksShape::ALIGNMENT), Status::BadRequest)?;
            books.checked_add(last_byte).ok_or(Status::BadRequest)?;
        }
        require(
            self.config.pools().is_none_or(|it| it.bytes() == size.into()),
            Status::BadRequest,
        )?;
        let fits = (1..=self.config.heap()).contains(&size.into());
        require(fits && size.is_multiple_of(self.config.min_block()), Status::BadRequest)?;
        *self = Self::managing(&self.config, self.units(size.into()));
        Ok(0)
    }

    fn alloc(&mut self, size: u32) -> Answer {
        let units = self.units(u64::from(size) + u64::from(self.config.header()));
        let offset = self.heap.alloc(units).ok_or(Status::OutOfMemory)?;
        Ok(self.address(offset))
    }

    fn free(&mut self, address: u32, size: u32) -> Answer {
        let offset = self.offset(address)?;
        if let Some(extra @ 1..) = self.extra_references.get_mut(&offset) {
            *extra -= 1;
            return Ok(*extra + 1);
        }
        let extent = Extent { offset, units: self.units(size.into()) };
        self.heap.free(extent).ok_or(Status::BadAddress)?;
        self.extra_references.remove(&offset);
        self.unmarked.as_mut().map(|unmarked| unmarked.remove(&offset));
        Ok(0)
    }

    fn resize(&mut self, address: u32, size: u32) -> Answer {
        let (block, units) = (self.live(address)?, self.units(size.into()));
        self.heap.resize(block, units).ok_or(Status::OutOfMemory)?;
        Ok(address)
    }

    fn aligned(&mut self, size: u32, alignment: u32) -> Answer {
        let [units, step, base] = [size, alignment, self.config.base()].map(u64::from);
        let offset = self.heap.alloc_aligned(self.units(units), self.units(step), self.units(base));
        Ok(self.address(offset.ok_or(Status::OutOfMemory)?))
    }

    fn retain(&mut self, address: u32, added: u32) -> Answer {
        let extra = self.extra_references.entry(self.live(address)?.offset).or_default();
        require(added < self.config.highest_count() - *extra, Status::BadRequest)?;
        *extra += added;
        Ok(*extra + 1)
    }

    fn extent(&self, address: u32) -> Answer {
        let offset = self.offset(address)?;
        match self.heap.runs().and_then(|runs| runs.hole_at(offset)) {
            Some(hole) => Ok(self.bytes(hole.units)),
            None => self.live(address).map(|block| self.bytes(block.units) + 1),
        }
    }

    /// Begins a collection, unless one is under way.
    fn unmarked(&mut self) -> &mut BTreeSet<u64> {
        self.unmarked.get_or_insert_with(|| self.heap.live_offsets().collect())
    }

    fn mark(&mut self, address: u32) -> Answer {
        let block = self.live(address)?;
        Ok(if self.unmarked().remove(&block.offset) { self.bytes(block.units) } else { 0 })
    }

    fn sweep(&mut self) -> Answer {
        let Some(&lowest) = self.unmarked().first() else {
            self.unmarked = None;
            return Err(Status::OutOfMemory);
        };
        let address = self.address(lowest);
        self.free(address, 0).map(|_| address)
    }
}
