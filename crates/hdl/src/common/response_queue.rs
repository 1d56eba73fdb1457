use hwalloc_spec::Config;

use super::{
    SlotRing, Status, answer_word::AnswerWord, ports::number_bits, responder::ResponderPins,
};
use crate::kit::*;

module! {
    /// A ring of responses. A request reserves its slot when accepted, so the pipeline never stalls
    /// and req_ready does not depend on rsp_ready.
    pub struct ResponseQueue(config: &Config) {
        let number_bits = number_bits(config).max(1);
        let slot_bits = number_bits + if config.extensions().next().is_some() { 5 } else { 3 };

        /// The place of has_bytes in a slot.
        above_number: Param[number_bits + 3],
        /// The queue's ports.
        pins: ResponderPins[config],
        /// Each slot is {has_count, has_bytes, number, has_address, status}, less what the core never answers.
        ring: SlotRing[slot_bits, config.under_way()],
        /// The answer's {has_count, has_bytes}.
        kinds: Local[2],
        /// Makes rsp_addr.
        formatter: AnswerWord[config],
    }
}

pinned!(ResponseQueue: ResponderPins);

impl Logic for ResponseQueue {
    #[hdl_gen]
    fn update(&mut self) {
        self.pins.room.next = self.ring.room.val();
        self.ring.reserve.next = self.pins.reserve.val();
        self.ring.push.next = self.pins.answer.valid.val();
        self.pins.rsp.valid.next = self.ring.valid.val();
        self.ring.ready.next = self.pins.rsp.ready.val();

        self.kinds.next = self.kinds.val().replace_bit(0, self.pins.answer.has_bytes.val());
        self.kinds.next = self.kinds.val().replace_bit(1, self.pins.answer.has_count.val());
        self.ring.pushed.next =
            (self.pins.answer.number.val() << 1 | self.pins.answer.has_address.val()) << 2
                | self.pins.answer.status.val()
                | self.kinds.val() << self.above_number.val();
        self.pins.rsp.status.next = self.ring.front.val();
        self.formatter.granted.next = self.pins.rsp.status.val() == Status::Ok;
        self.formatter.has_address.next = self.ring.front.val().get_bit(2);
        self.formatter.number.next = self.ring.front.val() >> 3;
        self.formatter.has_bytes.next = self.ring.front.val().get_bit(self.above_number.val());
        self.formatter.has_count.next = self.ring.front.val().get_bit(self.above_number.val() + 1);
        self.pins.rsp.addr.next = self.formatter.word.val();
    }
}
