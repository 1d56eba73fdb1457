//! The checks on a request that need no state.

use hwalloc_spec::{BooksShape, Config, Op, Request, Status};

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

/// A request that `--ops` adds.
#[derive(Clone, Copy, Debug)]
pub enum ExtensionJob {
    Size {
        index: u32,
    },
    Resize {
        index: u32,
        blocks: u64,
    },
    /// `step` is the alignment in minimum blocks, and at least 1.
    Aligned {
        blocks: u64,
        step: u32,
    },
    Retain {
        index: u32,
        added: u32,
    },
    Mark {
        index: u32,
    },
    Sweep,
}

pub struct Decoder {
    shift: u32,
    within_block: u64,
    header: u64,
    origin: u64,
    heap: u64,
    sized_free: bool,
    /// The bytes that an init must find at its address.
    books: u64,
    /// A bit for each code that is served.
    served: u32,
}

impl Decoder {
    pub fn new(config: &Config) -> Self {
        Self {
            shift: config.block_shift(),
            within_block: u64::from(config.min_block()) - 1,
            header: config.header().into(),
            origin: u64::from(config.base()) + u64::from(config.header()),
            heap: config.heap(),
            sized_free: config.free_needs_size(),
            books: config.books_bytes().into(),
            served: config.requests().map(|op| 1 << op.code()).sum(),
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
            Op::Init if size != 0 && size <= self.heap && size & self.within_block == 0 => {
                let can_hold_books = request.addr.is_multiple_of(BooksShape::ALIGNMENT)
                    && u64::from(request.addr) + self.books <= 1 << 32;
                let job = Job::Init { blocks: (size >> self.shift) as u32 };
                (self.books == 0 || can_hold_books).then_some(job).ok_or(Status::BadRequest)
            }
            _ => self.extension_job(request, blocks).map(Job::Extension),
        }
    }

    fn extension_job(&self, request: &Request, blocks: u64) -> Result<ExtensionJob, Status> {
        let Request { op, size, addr, .. } = *request;
        Ok(match op {
            _ if self.served >> op.code() & 1 == 0 => return Err(Status::BadRequest),
            Op::Size => ExtensionJob::Size { index: self.index(addr)? },
            Op::Resize if size != 0 => ExtensionJob::Resize { index: self.index(addr)?, blocks },
            Op::Aligned if size != 0 && addr.count_ones() == 1 => {
                ExtensionJob::Aligned { blocks, step: (addr >> self.shift).max(1) }
            }
            Op::Retain if size != 0 => {
                ExtensionJob::Retain { index: self.index(addr)?, added: size }
            }
            Op::Mark => ExtensionJob::Mark { index: self.index(addr)? },
            Op::Sweep => ExtensionJob::Sweep,
            _ => return Err(Status::BadRequest),
        })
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
