//! Turns steps into requests, each with the reference's answer.

use hwalloc_policy::Reference;
use hwalloc_sim::Fault;
use hwalloc_spec::{Config, Op, Request, Status};

use super::{Action, run::Exchange};

pub struct Requester {
    config: Config,
    reference: Reference,
    /// By slot: the address and size of the last block granted there.
    blocks: Vec<Option<(u32, u32)>>,
    managed: u64,
    /// The address that the request before freed, with nothing but refusals since.
    just_freed: Option<u32>,
    live: u64,
    until_check: u64,
}

impl Requester {
    pub fn new(config: &Config) -> Self {
        Self {
            config: *config,
            reference: Reference::new(config),
            blocks: Vec::new(),
            managed: config.heap(),
            just_freed: None,
            live: 0,
            until_check: 0,
        }
    }

    /// The slots stay, so that later steps can free what is left over from before.
    pub fn reset(&mut self) {
        *self = Self { blocks: std::mem::take(&mut self.blocks), ..Self::new(&self.config) };
    }

    /// `None` for a step that cannot be taken.
    pub fn resolve(&mut self, action: Action) -> Option<Exchange> {
        let request = self.request_for(action)?;
        let answer = self.reference.answer(request);
        if let Action::Alloc { slot, size } | Action::Aligned { slot, size, .. } = action {
            self.blocks.resize(self.blocks.len().max(slot as usize + 1), None);
            self.blocks[slot as usize] =
                (answer.status == Status::Ok).then_some((answer.addr, size));
        }
        match (request.op, answer.status) {
            (Op::Free, Status::BadAddress) if !self.core_can_refuse(request.addr) => return None,
            (Op::Free | Op::Sweep, Status::Ok) => {
                (self.just_freed, self.live) = (Some(request.addr), self.live.saturating_sub(1))
            }
            (Op::Alloc | Op::Aligned, Status::Ok) => {
                (self.just_freed, self.live) = (None, self.live + 1)
            }
            (Op::Init, Status::Ok) => {
                (self.just_freed, self.live, self.managed) = (None, 0, request.size.into())
            }
            _ => {}
        }
        Some(Exchange { request, answer })
    }

    /// The action that makes `request` by way of the block in `slot`, if there is one.
    pub fn by_slot(&self, slot: u32, request: Request) -> Option<Action> {
        let (address, size) = (*self.blocks.get(slot as usize)?)?;
        let offset = request.addr.wrapping_sub(address) as i32;
        Some(match request.op {
            Op::Free if self.config.free_needs_size() => {
                Action::Free { slot, offset, excess: request.size.wrapping_sub(size) as i32 }
            }
            Op::Free => Action::Free { slot, offset, excess: 0 },
            op => Action::Ask { op, slot, offset, size: request.size },
        })
    }

    /// A check visits every block, so they are spaced to cost the same at any size of heap.
    pub fn check_at_times(&mut self) -> Result<(), Fault> {
        if self.until_check == 0 {
            self.check()?;
            self.until_check =
                16 + 4 * self.live + u64::from(self.config.blocks()).min(1 << 20) / 64;
        }
        self.until_check -= 1;
        Ok(())
    }

    fn request_for(&self, action: Action) -> Option<Request> {
        let block = |slot: u32| *self.blocks.get(slot as usize)?;
        let request = match action {
            Action::Alloc { size, .. } => Request::alloc(size),
            Action::Aligned { size, alignment, .. } => Request::aligned(size, alignment),
            Action::Free { slot, offset, excess } => {
                let (address, size) = block(slot)?;
                Request::free(address.wrapping_add_signed(offset), size.wrapping_add_signed(excess))
            }
            Action::Ask { op, slot, offset, size } => {
                Request::new(op, size, block(slot)?.0.wrapping_add_signed(offset))
            }
            Action::Raw(request) => request,
            Action::Reset { .. } => return None,
        };
        // The pins may be too few for its code.
        (request.op.code() >> self.config.op_bits() == 0).then_some(request)
    }

    /// With headers in the heap, any other bad free is beyond the contract.
    fn core_can_refuse(&self, address: u32) -> bool {
        let offset = u64::from(address)
            .wrapping_sub(u64::from(self.config.base()) + u64::from(self.config.header()));
        !self.config.description().has_headers()
            || offset >= self.managed
            || !offset.is_multiple_of(self.config.min_block().into())
            || self.just_freed == Some(address)
    }

    pub fn check(&self) -> Result<(), Fault> {
        self.reference.check().map_err(|fault| Fault::Reference(fault.to_string()))
    }
}
