use hwalloc_spec::{Config, Op};

use super::{
    Answer, RequestPort, ResponsePort, Status,
    request_decoder::RequestDecoder,
    responder::{Responder, ResponderPins},
    response_queue::ResponseQueue,
};
use crate::kit::*;

port! {
    /// How the front end starts the core on a request. At most one start is high.
    pub struct Start(config: &Config) {
        /// The core could start on this edge.
        idle: In<bool>,
        /// This edge accepts an alloc of at least a byte.
        alloc: Out<bool>,
        /// This edge accepts a free of a minimum block in the heap.
        free: Out<bool>,
        /// This edge accepts an init of a size that the heap can have.
        init: Out<bool>,
        /// This edge accepts a request for a size.
        size: Out<bool> = Out::when(config.serves(Op::Size)),
        /// This edge accepts a resize.
        resize: Out<bool> = Out::when(config.serves(Op::Resize)),
        /// This edge accepts an aligned alloc.
        aligned: Out<bool> = Out::when(config.serves(Op::Aligned)),
        /// This edge accepts a retain.
        retain: Out<bool> = Out::when(config.serves(Op::Retain)),
        /// This edge accepts a mark.
        mark: Out<bool> = Out::when(config.serves(Op::Mark)),
        /// This edge accepts a step of a sweep.
        sweep: Out<bool> = Out::when(config.serves(Op::Sweep)),
        /// This edge accepts a request for an extent.
        extent: Out<bool> = Out::when(config.serves(Op::Extent)),
        /// This edge accepts a request for the longest free extent.
        largest: Out<bool> = Out::when(config.serves(Op::Largest)),
    }
}

module! {
    /// What every core has at its ports. It accepts and decodes a request, and then either starts
    /// the core on it or refuses it a cycle later. It holds each answer until that is taken.
    pub struct FrontEnd(config: &Config) {
        /// Whether a request may be accepted on the edge that answers the one before.
        back_to_back: Param<bool>[config.interval() == Some(1)],
        /// Requests to the core.
        pub req: RequestPort[config],
        /// The core's responses.
        pub rsp: ResponsePort[config],
        /// Starts the core on a request.
        pub start: Start[config],
        /// The core's answer.
        pub answer: Answer[config],
        /// A refusal waits while this is high.
        pub stall: In<bool>,
        /// req_op is alloc, accepted or not.
        pub offers_alloc: Out<bool>,
        /// req_op is init, accepted or not.
        pub offers_init: Out<bool>,
        /// req_op is retain, accepted or not.
        pub offers_retain: Out<bool> = Out::when(config.serves(Op::Retain)),
        /// A request is on offer whose req_addr names a block or an extent. It may yet be refused.
        pub offers_address: Out<bool>,
        /// The minimum block at req_addr; for an init, how many req_size holds.
        pub index: Out[config.levels()],
        /// The minimum block at req_addr, even in an init.
        pub block: Out[config.index_bits()],
        /// This edge accepts a request.
        accepted: Local<bool>,
        /// The last request is yet to be refused.
        refusing: Reg<bool> => false,
        /// The request to refuse is a bad request, and not a bad address.
        senseless: Reg<bool>,
        /// The last request's refusal, as {senseless, refusing}.
        newest: Local[2],
        /// The refusal, as {senseless, refusing}, one and two cycles later, in a pipeline that answers so much
        /// later.
        delayed: Vec<Reg> = (2..config.latency().unwrap_or(2)).map(|_| Reg::new(2).with_reset(0)).collect(),
        /// The refusal that is answered in this cycle, as {senseless, refusing}.
        due: Local[2],
        /// Sees what is wrong with a request on its face.
        decoder: RequestDecoder[config],
        /// Holds the answers.
        responder: Any<ResponderPins> = match config.interval() {
            Some(_) if config.lets_responses_wait() => Any::of(ResponseQueue::new(config)),
            _ => Any::of(Responder::new(config)),
        },
    }
}

impl Logic for FrontEnd {
    #[hdl_gen]
    fn update(&mut self) {
        self.decoder.op.next = self.req.op.val();
        self.decoder.size.next = self.req.size.val();
        self.decoder.addr.next = self.req.addr.val();
        self.offers_alloc.next = self.decoder.op_is_alloc.val();
        self.offers_init.next = self.decoder.op_is_init.val();
        self.offers_retain.next = self.decoder.op_is_retain.val();
        self.offers_address.next = self.req.valid.val() && self.decoder.op_has_address.val();
        self.index.next = self.decoder.index.val();
        self.block.next = self.decoder.block.val();

        self.req.ready.next = self.start.idle.val()
            && self.responder.room.val()
            && (self.back_to_back.val() || !self.refusing.q.val());
        self.accepted.next = self.req.valid.val() && self.req.ready.val();
        self.start.alloc.next = self.accepted.val() && self.decoder.alloc.val();
        self.start.free.next = self.accepted.val() && self.decoder.free.val();
        self.start.init.next = self.accepted.val() && self.decoder.init.val();
        self.start.size.next = self.accepted.val() && self.decoder.query.val();
        self.start.resize.next = self.accepted.val() && self.decoder.resize.val();
        self.start.aligned.next = self.accepted.val() && self.decoder.aligned.val();
        self.start.retain.next = self.accepted.val() && self.decoder.retain.val();
        self.start.mark.next = self.accepted.val() && self.decoder.mark.val();
        self.start.sweep.next = self.accepted.val() && self.decoder.sweep.val();
        self.start.extent.next = self.accepted.val() && self.decoder.extent.val();
        self.start.largest.next = self.accepted.val() && self.decoder.largest.val();
        if !(self.refusing.q.val() && self.stall.val()) {
            self.refusing.d.next = self.accepted.val() && self.decoder.refused.val();
            self.senseless.d.next = self.decoder.bad_request.val();
        }

        self.newest.next = self.newest.val().replace_bit(0, self.refusing.q.val());
        self.newest.next = self.newest.val().replace_bit(1, self.senseless.q.val());
        self.due.next = self.newest.val();
        for i in 0..self.delayed.len() {
            if i == 0 {
                self.delayed[i].d.next = self.newest.val();
            } else {
                self.delayed[i].d.next = self.delayed[i - 1].q.val();
            }
            self.due.next = self.delayed[i].q.val();
        }

        self.responder.reserve.next = self.accepted.val();
        Answer::link(&mut self.answer, &mut self.responder.answer);
        if self.due.val().get_bit(0) {
            self.responder.answer.valid.next = !self.stall.val();
            self.responder.answer.status.next = Status::BadAddress;
            if self.due.val().get_bit(1) {
                self.responder.answer.status.next = Status::BadRequest;
            }
        }
        ResponsePort::link(&mut self.rsp, &mut self.responder.rsp);
    }
}
