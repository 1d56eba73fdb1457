//! The controller's orders to the datapath.

use crate::kit::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum Shift {
    Hold,
    Load,
    Up,
    Down,
}

/// What the two shift registers load.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum SizeFrom {
    Request,
    Memory,
    Heap,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum BlockFrom {
    Hold,
    Link,
    Other,
    Following,
    Parent,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum OtherFrom {
    Hold,
    Request,
    Buddy,
    Memory,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum LinkFrom {
    Hold,
    Head,
    Memory,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum HeadFrom {
    Hold,
    Block,
    Buddy,
    Memory,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum Access {
    None,
    Read,
    Write,
}

/// The block whose header is accessed.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum Address {
    Block,
    Buddy,
    Other,
    Link,
    Head,
}

/// The words of a header, in order.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum Field {
    Size,
    Next,
    Prev,
}

impl From<Field> for Word {
    fn from(field: Field) -> Self {
        Word::new(field as u64, 2)
    }
}

/// The word that is written.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum Data {
    NoBlock,
    FreeSize,
    BusySize,
    Block,
    Other,
    Link,
}
