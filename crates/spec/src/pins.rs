//! A core's pins. [`core_ports!`](crate::core_ports) declares them, and all else follows from it.

use crate::{Config, Op, Request, Response, Status};

/// Calls the macro `$consumer` with a bare core's ports, in their order in Verilog.
///
/// A pin has its direction as the core sees it, its width unless that is one bit, and its place in
/// [`Inputs`] or [`Outputs`]. `clk` and `rst` come before them all. The pin of `alarm` has no prefix.
#[macro_export]
macro_rules! core_ports {
    ($consumer:ident) => {
        $consumer! {
            config;
            /// Requests to a core.
            RequestPort as req if true => {
                /// A request is offered.
                valid: In<bool> => req_valid,
                /// An edge where this and req_valid are high accepts the request.
                ready: Out<bool> => req_ready,
                /// Which request.
                op: In[config.op_bits()] => req.op,
                /// A size in bytes.
                size: In[32] => req.size,
                /// A byte address.
                addr: In[32] => req.addr,
            }
            /// A core's responses: one for each request, in order.
            ResponsePort as rsp if true => {
                /// A response is offered, and is held until it is taken.
                valid: Out<bool> => rsp_valid,
                /// An edge where this and rsp_valid are high takes the response.
                ready: In<bool> => rsp_ready,
                /// How the request ended.
                status: Out[2] => rsp.status,
                /// The address, size or count that was asked for, and 0 on a refusal.
                addr: Out[32] => rsp.addr,
            }
            /// A core's accesses to memory: to the headers in the heap, or to its books.
            MemoryPort as mem if config.has_memory_port() => {
                /// An access is offered, and is held until it is accepted.
                valid: Out<bool> => mem_valid,
                /// An edge where this and mem_valid are high accepts the access.
                ready: In<bool> => mem_ready,
                /// 1 for a write, 0 for a read.
                we: Out<bool> => mem_we,
                /// The byte address of a word.
                addr: Out[32] => mem_addr,
                /// The word to write.
                wdata: Out[32] => mem_wdata,
                /// mem_rdata answers the read, one or more cycles after it was accepted.
                rvalid: In<bool> => mem_rvalid,
                /// The word that was read.
                rdata: In[32] => mem_rdata,
            }
            /// What `--parity` has found.
            AlarmPort as alarm if config.has_parity() => {
                /// A word was read with wrong parity. It stays high until a reset or an init.
                fault: Out<bool> => fault,
            }
        }
    };
}

/// What a core samples on a rising edge. Cores without a memory port ignore `mem_*`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs, reason = "`core_ports!` describes each pin")]
pub struct Inputs {
    pub rst: bool,
    pub req_valid: bool,
    pub req: Request,
    pub rsp_ready: bool,
    pub mem_ready: bool,
    pub mem_rvalid: bool,
    pub mem_rdata: u32,
}

/// What a core drives just before a rising edge. Cores without a memory port leave `mem_*` at 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs, reason = "`core_ports!` describes each pin")]
pub struct Outputs {
    pub req_ready: bool,
    pub rsp_valid: bool,
    pub rsp: Response,
    pub mem_valid: bool,
    pub mem_we: bool,
    pub mem_addr: u32,
    pub mem_wdata: u32,
    pub fault: bool,
}

/// A pin of a bare core, `clk` aside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pin {
    /// Its name in Verilog.
    pub name: &'static str,
    /// Its width in bits.
    pub width: u32,
    /// Its place in [`Inputs::values`] or [`Outputs::values`].
    pub slot: usize,
}

/// What a pin can carry.
trait PinValue: Copy {
    fn to_pin(self) -> u32;
    fn from_pin(bits: u32) -> Self;
}

macro_rules! pin_values {
    ($($kind:ty: $to_pin:expr, $from_pin:expr;)+) => {$(
        impl PinValue for $kind {
            #[inline]
            fn to_pin(self) -> u32 {
                $to_pin(self)
            }

            #[inline]
            fn from_pin(bits: u32) -> Self {
                $from_pin(bits)
            }
        }
    )+};
}

pin_values! {
    bool: u32::from, |bits| bits != 0;
    u32: u32::from, u32::from;
    Op: Op::code, Op::from_code;
    Status: Status::code, Status::from_code;
}

/// Keeps the statement if the two directions are the same.
macro_rules! when {
    (In In $statement:expr) => {
        $statement
    };
    (Out Out $statement:expr) => {
        $statement
    };
    ($wanted:ident $other:ident $statement:expr) => {};
}

macro_rules! one_direction {
    ($pins:ident $wanted:ident $config:ident;
     $($present:expr, $name:expr, $direction:ident, $width:expr, $($place:ident).+;)+) => {
        impl $pins {
            /// The pins of the core that has the most.
            pub const SLOTS: usize = {
                let mut slots = 0;
                $(when!($wanted $direction slots += 1);)+
                slots
            };

            /// The pins that this core has.
            #[allow(clippy::vec_init_then_push, reason = "each slot is the length so far")]
            pub fn pins($config: &Config) -> Vec<Pin> {
                let mut all = Vec::new();
                $(when!($wanted $direction
                    all.push(($present, Pin { name: $name, width: $width, slot: all.len() })));)+
                all.into_iter().filter_map(|(present, pin)| present.then_some(pin)).collect()
            }

            /// One number a pin, whether the core has it or not.
            #[inline]
            pub fn values(&self) -> [u32; Self::SLOTS] {
                let mut values = [0; Self::SLOTS];
                let mut slots = values.iter_mut();
                $(when!($wanted $direction
                    *slots.next().expect("a slot a pin") = self.$($place).+.to_pin());)+
                values
            }

            /// The inverse of [`Self::values`].
            #[inline]
            pub fn from_values(values: [u32; Self::SLOTS]) -> Self {
                let (mut pins, mut slots) = (Self::default(), values.into_iter());
                $(when!($wanted $direction
                    pins.$($place).+ = PinValue::from_pin(slots.next().expect("a slot a pin")));)+
                pins
            }
        }
    };
}

macro_rules! pin_name {
    (alarm $pin:ident) => {
        stringify!($pin)
    };
    ($prefix:ident $pin:ident) => {
        concat!(stringify!($prefix), "_", stringify!($pin))
    };
}

macro_rules! both_directions {
    ($config:ident; $($(#[$port_doc:meta])+ $port:ident as $prefix:ident if $present:expr => {
        $($(#[$doc:meta])+ $pin:ident: $direction:ident $(<bool>)? $([$width:expr])?
            => $($place:ident).+,)+
    })+) => {
        both_directions! { @pins $config;
            true, "rst", In, 1, rst;
            $($($present, pin_name!($prefix $pin), $direction,
                [$($width,)? 1][0], $($place).+;)+)+
        }
    };
    (@pins $($pins:tt)+) => {
        one_direction!(Inputs In $($pins)+);
        one_direction!(Outputs Out $($pins)+);
    };
}

core_ports!(both_directions);
