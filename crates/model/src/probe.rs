//! A view of a model's registers, for waveforms.

/// Called with a register's dotted path and its contents.
pub type Probe<'a> = dyn FnMut(&str, Reading<'_>) + 'a;

/// What a register holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading<'a> {
    /// One bit.
    Flag(bool),
    /// Up to 32 bits.
    Word(u32),
    /// A state, by name.
    State(&'a str),
    /// A vector of `width` bits, least significant word first.
    Vector {
        /// The bits.
        words: &'a [u64],
        /// How many of them count.
        width: usize,
    },
    /// Bits that a four-state simulator knows no value for.
    Unknown {
        /// How many.
        width: usize,
    },
}
