//! How a program's calls become requests to a heap: as they are, or through the C driver.
//!
//! The driver's rules are those of `crates/regmap/src/c`. A test runs the two side by side.

mod calling;
mod counting;

use hwalloc_policy::Geometry;
use hwalloc_spec::{Bytes, Config, Op, Pools, Rounding, SizeSource};

pub(crate) use calling::Calling;
pub(crate) use counting::Counting;

use crate::StudyError;

/// The bytes that the driver notes before a pointer which it has moved up, to align it.
const NOTE: u64 = 12;

/// What stands between a program and a heap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Caller {
    geometry: Geometry,
    /// That of every block, if the C driver makes the requests.
    alignment: Option<u64>,
    rounds_to_powers_of_two: bool,
    pools: Option<Pools>,
    /// Whether the driver can learn a live block's size.
    knows_sizes: bool,
    /// Whether the heap serves these two requests.
    resizes: bool,
    aligns: bool,
}

/// How a new block is asked for.
#[derive(Clone, Copy)]
struct Opening {
    request: u64,
    aligner: Option<Aligner>,
    /// The most bytes that the alignment may cost.
    slack: u64,
}

/// Who finds a multiple of this alignment.
#[derive(Clone, Copy)]
enum Aligner {
    Heap(u64),
    /// Inside a larger block, by moving the pointer up.
    Driver(u64),
}

/// Passes each alloc and free on as it is. A realloc is one of each.
impl From<Geometry> for Caller {
    fn from(geometry: Geometry) -> Self {
        Self {
            geometry,
            alignment: None,
            rounds_to_powers_of_two: false,
            pools: None,
            knows_sizes: false,
            resizes: false,
            aligns: false,
        }
    }
}

impl Caller {
    /// The caller of a core: its C driver, built with `alignment`, or else the program itself.
    /// Either resizes and aligns in the core if that serves those requests.
    ///
    /// A driver's core is on a bus, where it may serve more, so this gives the core too.
    pub fn of_core(config: Config, alignment: Option<u64>) -> Result<(Config, Self), StudyError> {
        let config = if alignment.is_some() { config.on_a_bus() } else { config };
        let (base, core) = (u64::from(config.base()), config.description());
        let rounds_to_powers_of_two = core.rounding == Rounding::PowerOfTwo;
        // The registers keep a table of sizes where that is cheap.
        let has_sizes = core.sizes != SizeSource::Core || rounds_to_powers_of_two;
        let refuse = |message| Err(StudyError::Options(message));
        match alignment {
            Some(bytes) if !bytes.is_power_of_two() || !(4..=1 << 31).contains(&bytes) => {
                refuse(format!(
                    "--alignment is {}, but must be a power of two from 4 to 2 GiB",
                    Bytes(bytes)
                ))
            }
            Some(bytes) if base % bytes != 0 => refuse(format!(
                "--base is {base:#x}, but the C driver needs a multiple of --alignment, {bytes}"
            )),
            _ => Ok((
                config,
                Self {
                    geometry: (&config).into(),
                    alignment,
                    rounds_to_powers_of_two,
                    pools: config.pools(),
                    knows_sizes: alignment.is_some() && (has_sizes || config.serves(Op::Size)),
                    resizes: config.serves(Op::Resize),
                    aligns: config.serves(Op::Aligned),
                },
            )),
        }
    }

    /// The heap's minimum block and header.
    pub fn geometry(&self) -> Geometry {
        self.geometry
    }

    /// That of the C driver, if it makes the requests.
    pub fn alignment(&self) -> Option<u64> {
        self.alignment
    }

    /// Whether each call goes on as the trace's own allocs and frees.
    pub fn is_plain(&self) -> bool {
        self.alignment.is_none() && !self.resizes && !self.aligns
    }

    /// The alignment that every block has, if a larger one makes any difference.
    pub(crate) fn own_alignment(&self) -> Option<u64> {
        self.alignment.or(self.aligns.then_some(self.geometry.min_block()))
    }

    /// Refuses a heap for which the driver would not compile.
    pub fn check_heap(&self, heap: u64) -> Result<(), StudyError> {
        if self.pools.is_some_and(|pools| u64::from(pools.alignment()) < self.unit()) {
            return Err(StudyError::Options(format!(
                "the C driver needs each size in --pools to be a multiple of --alignment, {}",
                self.unit()
            )));
        } else if heap.is_multiple_of(self.unit()) {
            return Ok(());
        }
        Err(StudyError::Options(format!(
            "--heap is {heap}, but the C driver needs a multiple of --alignment, {}",
            self.unit()
        )))
    }

    /// The bytes that the heap and every block are a multiple of.
    pub fn unit(&self) -> u64 {
        self.geometry.min_block().max(self.alignment.unwrap_or(1))
    }

    /// The same, where blocks are powers of two and a padded header rules out the smallest.
    pub(crate) fn smallest_block(&self) -> u64 {
        match self.alignment {
            Some(_) if self.rounds_to_powers_of_two => self.block(self.request(1)),
            _ => self.unit(),
        }
    }

    /// The bytes of a block before the program's: the header, padded to the alignment.
    pub(crate) fn overhead(&self) -> u64 {
        self.geometry.header().next_multiple_of(self.alignment.unwrap_or(1))
    }

    /// What the heap is asked for, so that the program gets `size` bytes.
    fn request(&self, size: u64) -> u64 {
        let Some(alignment) = self.alignment else { return size.max(1) };
        let rounding = if self.geometry.min_block() < alignment { alignment - 1 } else { 0 };
        (size.max(1).saturating_add(self.overhead() + rounding) & !rounding)
            - self.geometry.header()
    }

    /// The bytes of the block that a request gets.
    fn block(&self, request: u64) -> u64 {
        let bytes = self.geometry.bytes(self.geometry.units(request));
        match self.pools.and_then(|pools| pools.size_for(bytes)) {
            Some(size) => size.into(),
            None if self.rounds_to_powers_of_two => bytes.next_power_of_two(),
            None => bytes,
        }
    }

    fn opening(&self, size: u64, wanted: Option<u64>) -> Opening {
        let (own, wanted) = (self.own_alignment().unwrap_or(u64::MAX), wanted.unwrap_or(1));
        let plain = |size| Opening { request: self.request(size), aligner: None, slack: 0 };
        let is_aligned_to_its_size = self.rounds_to_powers_of_two && self.geometry.header() == 0;
        if wanted <= own {
            plain(size)
        } else if self.aligns {
            let slack =
                wanted.saturating_sub(self.geometry.min_block()).next_multiple_of(self.unit());
            Opening { aligner: Some(Aligner::Heap(wanted)), slack, ..plain(size) }
        } else if is_aligned_to_its_size && self.geometry.base().is_multiple_of(wanted) {
            plain(size.max(wanted))
        } else {
            let slack = wanted + (NOTE - 1) / own * own;
            let larger = plain(size.max(1).saturating_add(slack));
            Opening { aligner: Some(Aligner::Driver(wanted)), slack, ..larger }
        }
    }

    /// How far the driver moves up the pointer to the block at `offset`.
    fn shift(&self, offset: u64, alignment: u64) -> u64 {
        let pointer = self.geometry.base() + offset + self.overhead();
        (pointer + NOTE).next_multiple_of(alignment) - pointer
    }

    /// The program's bytes in the block that `request` got, if the driver can tell and `size` fits.
    fn room_for(&self, size: u64, request: u64, shift: u64) -> Option<u64> {
        let usable = self.block(request).saturating_sub(self.overhead() + shift);
        (self.knows_sizes && size <= usable).then_some(usable)
    }

    /// Whether the driver's realloc to `size` keeps that block, if it cannot resize it.
    fn keeps(&self, size: u64, request: u64, shift: u64) -> bool {
        self.room_for(size, request, shift).is_some_and(|usable| {
            if self.pools.is_some() {
                return shift == 0 && self.block(self.request(size)) == usable;
            }
            let half = (usable + self.overhead()) / 2;
            half < self.geometry.min_block() || self.request(size) + self.geometry.header() > half
        })
    }
}
