use hwalloc_spec::{Config, Op};

use super::{
    Answer, ResponsePort, Status,
    answer_word::AnswerWord,
    ports::{answers_bytes, number_bits},
};
use crate::kit::*;

port! {
    /// The ports of whatever holds a core's answers.
    pub struct ResponderPins(config: &Config) {
        /// The answer to one more request will have a place.
        room: Out<bool>,
        /// This edge accepts a request.
        reserve: In<bool>,
        /// The core's answer.
        answer: Answer[config],
        /// The core's responses.
        rsp: ResponsePort[config],
    }
}

module! {
    /// Holds one response until it is taken, and shows zeros otherwise.
    pub struct Responder(config: &Config) {
        /// Whether each response is taken at once, so that there is always room for the next.
        never_waits: Param<bool>[!config.lets_responses_wait()],
        /// The responder's ports.
        pins: ResponderPins[config],
        /// A response is held.
        valid: Reg<bool> => false,
        /// The held answer's status.
        held_status: Reg<Status>,
        /// The held answer is an address.
        held_has_address: Reg<bool>,
        /// The held answer is a size.
        held_has_bytes: Reg<bool> = Reg::when(answers_bytes(config)),
        /// The held answer is the size of an extent that is live.
        held_says_live: Reg<bool> = Reg::when(config.serves(Op::Extent)),
        /// The held answer is a count.
        held_has_count: Reg<bool> = Reg::when(config.serves(Op::Retain)),
        /// The block, size or count that the held answer is made from.
        held_number: Reg[number_bits(config)],
        /// Makes rsp_addr from the held answer.
        shown: AnswerWord[config],
    }
}

pinned!(Responder: ResponderPins);

impl Logic for Responder {
    #[hdl_gen]
    fn update(&mut self) {
        self.pins.room.next = self.never_waits.val() || !self.valid.q.val();
        // The registers follow their inputs while empty, which keeps the answer off their enables.
        if !self.valid.q.val() || self.pins.rsp.ready.val() {
            self.valid.d.next = self.pins.answer.valid.val();
            self.held_status.d.next = self.pins.answer.status.val();
            self.held_has_address.d.next = self.pins.answer.has_address.val();
            self.held_has_bytes.d.next = self.pins.answer.has_bytes.val();
            self.held_says_live.d.next = self.pins.answer.says_live.val();
            self.held_has_count.d.next = self.pins.answer.has_count.val();
            self.held_number.d.next = self.pins.answer.number.val();
        }

        self.pins.rsp.valid.next = self.valid.q.val();
        self.pins.rsp.status.next = 0.into();
        if self.valid.q.val() {
            self.pins.rsp.status.next = self.held_status.q.val().into();
        }
        self.shown.granted.next = self.valid.q.val() && self.held_status.q.val() == Status::Ok;
        self.shown.has_address.next = self.held_has_address.q.val();
        self.shown.has_bytes.next = self.held_has_bytes.q.val();
        self.shown.says_live.next = self.held_says_live.q.val();
        self.shown.has_count.next = self.held_has_count.q.val();
        self.shown.number.next = self.held_number.q.val();
        self.pins.rsp.addr.next = self.shown.word.val();
    }
}
