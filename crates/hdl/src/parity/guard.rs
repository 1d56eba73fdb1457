use hwalloc_spec::Config;

use super::{records::RecordGuard, scrubber::Scrubber};
use crate::{AnyCore, common::*, kit::*};

module! {
    /// A core whose RAMs have parity. A word of wrong parity shows a cycle before anything that the core
    /// makes of it. The guard then refuses the requests under way, clears the RAMs and resets the core, and
    /// until an init passes each other request on as one that no core has.
    pub struct Guard(config: &Config) {
        let inner = config.unguarded();

        /// Whether the core answers at a fixed time whatever its RAMs hold, which an arbiter counts on.
        is_pipelined: Param<bool>[config.latency().is_some()],
        /// A code that no request has.
        no_request: Const[3u8, config.op_bits()],
        /// The rsp_status of a bad request.
        bad_request: Const[Status::BadRequest as u8, 2],
        /// The core's ports.
        pins: CorePins[config],
        /// A word has had wrong parity, and no init has come since.
        faulted: Reg<bool> => false,
        /// The core is no longer trusted, and the requests under way are being refused.
        draining: Reg<bool> => false,
        /// The response on offer came while the core was trusted, and has yet to be taken.
        held: Reg<bool> => false,
        /// The requests whose responses have yet to be taken.
        open: Reg[config.under_way().ilog2() + 1] => 0,
        /// The core is trusted.
        running: Local<bool>,
        /// This edge accepts a request.
        accepted: Local<bool>,
        /// A word has wrong parity.
        wrong: Local<bool>,
        /// Sees whether a request is a sound init.
        decoder: RequestDecoder[config],
        /// Steps through the words of the RAMs.
        scrubber: Scrubber[config],
        /// Keeps the parity of the books in memory.
        records: Maybe<RecordGuard> = Maybe::when(config.has_memory_port(), || RecordGuard::new(config)),
        /// The allocator.
        checked: Checked<AnyCore> = Checked::new(AnyCore::new(&inner), config.scrubbing_cycles()),
    }
}

pinned!(Guard: CorePins);

impl Logic for Guard {
    #[hdl_gen]
    fn update(&mut self) {
        self.checked.scrub.next = self.scrubber.scrub.val();
        self.checked.scrub_address.next = self.scrubber.address.val();
        self.running.next = !self.draining.q.val() && !self.scrubber.scrub.val();
        self.pins.alarm.fault.next = self.faulted.q.val();
        self.pins.meter.fault.next = self.faulted.q.val();
        self.pins.meter.valid.next = self.checked.meter.valid.val();
        self.pins.meter.blocks.next = self.checked.meter.blocks.val();
        self.pins.meter.stocked.next = self.checked.meter.stocked.val();

        self.decoder.op.next = self.pins.req.op.val();
        self.decoder.size.next = self.pins.req.size.val();
        self.decoder.addr.next = self.pins.req.addr.val();
        self.checked.req.valid.next = self.pins.req.valid.val() && self.running.val();
        self.checked.req.size.next = self.pins.req.size.val();
        self.checked.req.addr.next = self.pins.req.addr.val();
        self.checked.req.op.next = self.pins.req.op.val();
        if self.faulted.q.val() && !self.decoder.op_is_init.val() {
            self.checked.req.op.next = self.no_request.val();
        }
        self.pins.req.ready.next = self.checked.req.ready.val() && self.running.val();
        self.accepted.next = self.pins.req.valid.val() && self.pins.req.ready.val();

        self.checked.rsp.ready.next = self.pins.rsp.ready.val();
        if self.running.val() || self.held.q.val() {
            self.pins.rsp.valid.next = self.checked.rsp.valid.val();
            self.pins.rsp.status.next = self.checked.rsp.status.val();
            self.pins.rsp.addr.next = self.checked.rsp.addr.val();
            self.held.d.next = self.checked.rsp.valid.val() && !self.pins.rsp.ready.val();
        } else {
            self.pins.rsp.valid.next = self.open.q.val().any()
                && (!self.is_pipelined.val() || self.checked.rsp.valid.val());
            self.pins.rsp.status.next = self.bad_request.val();
            self.pins.rsp.addr.next = 0.into();
        }
        if self.pins.rsp.valid.val() && self.pins.rsp.ready.val() {
            if !self.accepted.val() {
                self.open.d.next = self.open.q.val() - 1;
            }
        } else if self.accepted.val() {
            self.open.d.next = self.open.q.val() + 1;
        }

        self.wrong.next =
            self.checked.wrong.val() || (self.records.any() && self.records.wrong.val());
        self.scrubber.start.next = self.draining.q.val()
            && !self.open.q.val().any()
            && !(self.records.any() && self.records.busy.val());
        if self.running.val() && self.wrong.val() {
            self.faulted.d.next = true;
            self.draining.d.next = true;
        } else if self.scrubber.start.val() {
            self.draining.d.next = false;
        } else if self.accepted.val() && self.decoder.init.val() {
            self.faulted.d.next = false;
        }
        if self.records.any() {
            self.records.running.next = self.running.val();
            MemoryPort::join(&mut self.records.core, &mut self.checked.mem);
            MemoryPort::link(&mut self.pins.mem, &mut self.records.mem);
        }
    }
}
