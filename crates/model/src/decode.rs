//! The checks on a request that need no state.

use std::array;

use hwalloc_spec::{BooksShape, Config, InAddr, Op, Operands, Request, Status, operands};

/// A request in minimum blocks.
#[derive(Clone, Copy, Debug)]
pub enum Job {
    /// `blocks` holds the payload and its header.
    Alloc {
        blocks: u64,
    },
    /// `blocks` means something only to a core that keeps no sizes.
    Free {
        index: u32,
        blocks: u64,
    },
    Init {
        blocks: u32,
    },
    Extension(ExtensionJob),
}

/// A request that `--ops` adds. A field means something only if the request has that operand.
#[derive(Clone, Copy, Debug)]
pub struct ExtensionJob {
    pub op: Op,
    /// The minimum block at `req_addr`.
    pub index: u32,
    /// The alignment in minimum blocks, and at least 1.
    pub step: u32,
    /// `req_size` as it is.
    pub count: u32,
    /// `req_size` in minimum blocks.
    pub blocks: u64,
}

pub struct Decoder {
    shift: u32,
    within_block: u64,
    header: u64,
    origin: u64,
    heap: u64,
    /// The least that an init may name.
    least_init: u64,
    sized_free: bool,
    /// The bytes that an init must find at its address.
    books: u64,
    /// For each code that is served, its operands.
    operands: [Option<Operands>; 16],
}

impl Decoder {
    pub fn new(config: &Config) -> Self {
        Self {
            shift: config.block_shift(),
            within_block: u64::from(config.min_block()) - 1,
            header: config.header().into(),
            origin: u64::from(config.base()) + u64::from(config.header()),
            heap: config.heap(),
            least_init: if config.description().has_pools() { config.heap() } else { 1 },
            sized_free: config.free_needs_size(),
            books: config.books_bytes().into(),
            operands: array::from_fn(|code| operands(config, Op::from_code(code as u32))),
        }
    }

    #[inline(always)]
    pub fn decode(&self, request: &Request) -> Result<Job, Status> {
        let size = u64::from(request.size);
        let blocks = (size + self.header + self.within_block) >> self.shift;
        match request.op {
            Op::Alloc if size != 0 => Ok(Job::Alloc { blocks }),
            Op::Free if size != 0 || !self.sized_free => {
                Ok(Job::Free { index: self.index(request.addr)?, blocks })
            }
            Op::Init
                if (self.least_init..=self.heap).contains(&size)
                    && size & self.within_block == 0 =>
            {
                let can_hold_books = request.addr.is_multiple_of(BooksShape::ALIGNMENT)
                    && u64::from(request.addr) + self.books <= 1 << 32;
                let job = Job::Init { blocks: (size >> self.shift) as u32 };
                (self.books == 0 || can_hold_books).then_some(job).ok_or(Status::BadRequest)
            }
            Op::Alloc | Op::Free | Op::Init => Err(Status::BadRequest),
            _ => self.extension_job(request, blocks).map(Job::Extension),
        }
    }

    fn extension_job(&self, request: &Request, blocks: u64) -> Result<ExtensionJob, Status> {
        let Request { op, size, addr, .. } = *request;
        let operands = self.operands[op.code() as usize].ok_or(Status::BadRequest)?;
        let (mut index, mut step) = (0, 1);
        match operands.addr {
            _ if operands.size && size == 0 => return Err(Status::BadRequest),
            InAddr::Block => index = self.index(addr)?,
            InAddr::Alignment if addr.count_ones() == 1 => step = (addr >> self.shift).max(1),
            InAddr::Alignment => return Err(Status::BadRequest),
            InAddr::Nothing | InAddr::Books => {}
        }
        Ok(ExtensionJob { op, index, step, count: size, blocks })
    }

    #[inline(always)]
    fn index(&self, address: u32) -> Result<u32, Status> {
        let offset = u64::from(address).wrapping_sub(self.origin);
        if offset >= self.heap || offset & self.within_block != 0 {
            return Err(Status::BadAddress);
        }
        Ok((offset >> self.shift) as u32)
    }
}

/// A 1 for each level whose blocks hold `blocks` minimum ones.
#[inline(always)]
pub fn fitting_levels(blocks: u64) -> u32 {
    (u64::MAX << (64 - (blocks - 1).leading_zeros())) as u32
}
