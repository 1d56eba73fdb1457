//! A core's ports, and those between its front end and the rest of it.

use hwalloc_spec::{Config, Inputs, Op, Outputs};

use crate::kit::*;

states! {
    /// In the order of their codes on `rsp_status`.
    pub enum Status { Ok, OutOfMemory, BadRequest, BadAddress }
}

/// Moves one pin's value between a port and its place in [`Inputs`] or [`Outputs`].
macro_rules! carry {
    (In $pin:expr, $inputs:ident, $outputs:ident, $($place:ident).+) => {
        $pin.next = $inputs.$($place).+.to_signal()
    };
    (Out $pin:expr, $inputs:ident, $outputs:ident, $($place:ident).+) => {
        $outputs.$($place).+ = Carried::from_signal($pin.val())
    };
}

macro_rules! core_pins {
    ($config:ident; $($(#[doc = $about:literal])+ $port:ident as $prefix:ident if $present:expr => {
        $($(#[doc = $doc:literal])+ $pin:ident: $direction:ident $(<$bit:ty>)? $([$width:expr])?
            => $($place:ident).+,)+
    })+) => {
        $(port! {
            $(#[doc = $about])+
            pub struct $port($config: &Config) {
                $($(#[doc = $doc])+ $pin: $direction $(<$bit>)? = $direction::new({ let _ = $config; [$($width,)? 1][0] }),)+
            }
        })+

        port! {
            /// All the ports of any core.
            pub struct CorePins($config: &Config) {
                $($(#[doc = $about])+ $prefix: Maybe<$port> = Maybe::when($present, || $port::new($config)),)+
                /// The size of each block granted or freed.
                meter: MeterPort[$config],
            }
        }

        impl CorePins {
            /// Drives the inputs, and returns what the outputs now are.
            #[inline]
            pub fn exchange(&mut self, inputs: &Inputs) -> Outputs {
                let mut outputs = Outputs::default();
                $(if self.$prefix.any() {
                    $(carry!($direction self.$prefix.$pin, inputs, outputs, $($place).+);)+
                })+
                outputs
            }
        }
    };
}

hwalloc_spec::core_ports!(core_pins);

/// What the testbench has for a signal that carries a `T`.
trait Carried<T> {
    fn to_signal(self) -> T;
    fn from_signal(value: T) -> Self;
}

macro_rules! carried {
    ($($kind:ty as $signal:ty: $to_signal:expr, $from_signal:expr;)+) => {$(
        impl Carried<$signal> for $kind {
            #[inline]
            fn to_signal(self) -> $signal {
                $to_signal(self)
            }

            #[inline]
            fn from_signal(value: $signal) -> Self {
                $from_signal(value)
            }
        }
    )+};
}

carried! {
    bool as bool: bool::from, bool::from;
    u32 as Word: |bits| u64::from(bits).into(), |word: Word| word.to_u64() as u32;
    Op as Word: |op: Op| op.code().to_signal(), |word| Op::from_code(u32::from_signal(word));
    hwalloc_spec::Status as Word: |status: hwalloc_spec::Status| status.code().to_signal(),
        |word| hwalloc_spec::Status::from_code(u32::from_signal(word));
}

port! {
    /// Outputs for the counters on a bus. A bare core lacks them.
    pub struct MeterPort(config: &Config) {
        /// High once for each block granted, freed or resized, before req_ready returns. An init may raise it too.
        valid: Out<bool>,
        /// The size of the block granted or freed, in minimum blocks; after a resize, what it gained, in two's
        /// complement.
        blocks: Out[config.levels()],
        /// Of a buddy system: the levels that have a free block.
        stocked: Out[config.levels()],
        /// A word was read with wrong parity, and no init has come since.
        fault: Out<bool> = Out::when(config.has_parity()),
    }
}

port! {
    /// The core's answer to the request that it was started on.
    pub struct Answer(config: &Config) {
        /// This edge takes the answer.
        valid: In<bool>,
        /// How the request ended.
        status: In<Status>,
        /// If the request succeeded, the answer is the address of the minimum block `number`.
        has_address: In<bool>,
        /// If the request succeeded, the answer is the bytes in `number` minimum blocks.
        has_bytes: In<bool> = In::when(answers_bytes(config)),
        /// With has_bytes: the answer is 1 more, which says that its extent is live.
        says_live: In<bool> = In::when(config.serves(Op::Extent)),
        /// If the request succeeded, the answer is `number` itself.
        has_count: In<bool> = In::when(config.serves(Op::Retain)),
        /// The block, size or count that the answer is made from.
        number: In[number_bits(config)],
    }
}

pub fn answers_bytes(config: &Config) -> bool {
    [Op::Size, Op::Mark, Op::Extent].into_iter().any(|op| config.serves(op))
}

/// The width of an answer's number.
pub fn number_bits(config: &Config) -> u32 {
    let blocks = if answers_bytes(config) { config.levels() } else { config.index_bits() };
    blocks.max(config.count_bits())
}
