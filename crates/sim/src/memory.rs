//! The memory behind a core's port: garbage at first, and stored only where the core has written.

use std::{collections::VecDeque, ops::Range};

use bitvec::prelude::*;
use hwalloc_spec::{Config, Outputs};

use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

use crate::Fault;

const PAGE_WORDS: usize = 1024;

/// Two pages' worth, in which each page starts at a place of its own.
struct Garbage(Vec<u32>);

impl Garbage {
    /// Half the words pass for the size of a free block, to catch a core that trusts a stale header.
    fn new(config: &Config) -> Self {
        let mut random = SplitMix64::seed_from_u64(0);
        let mut word = || {
            if random.random() {
                config.min_block() << random.random_range(0..config.levels())
            } else {
                random.random()
            }
        };
        Self((0..2 * PAGE_WORDS).map(|_| word()).collect())
    }

    fn page(&self, page: usize) -> &[u32; PAGE_WORDS] {
        self.0[page * 37 % PAGE_WORDS..].first_chunk().expect("there are two pages")
    }
}

/// An owner overwrites its payload with the garbage that was there at first. So a missing page needs
/// neither overwriting nor checking, and a payload of any size costs only what the core has touched.
pub struct Memory {
    base: u32,
    /// Where the core may go: its heap, or its books and then those of each init that it has yet to start on.
    allowed: VecDeque<Range<u64>>,
    /// 0 for a core that keeps none here.
    books_bytes: u64,
    garbage: Garbage,
    pages: Vec<Option<Box<[u32; PAGE_WORDS]>>>,
    present: BitVec,
    /// The missing pages that hold zeros and not garbage, as most of a large heap's books do.
    zeroed: BitVec,
    /// The read under way: its word, and the cycle in which its data is due.
    read: usize,
    due: u64,
}

impl Memory {
    const NEVER: u64 = u64::MAX;

    pub fn new(config: &Config) -> Self {
        let books_bytes = u64::from(config.books_bytes());
        let heap = u64::from(config.base())..u64::from(config.base()) + config.heap();
        let allowed = VecDeque::from_iter(config.description().has_headers().then_some(heap));
        let whole = if books_bytes > 0 { Some(0..1 << 32) } else { allowed.front().cloned() };
        let Range { start, end } = whole.unwrap_or_default();
        let pages = ((end - start) / 4).div_ceil(PAGE_WORDS as u64) as usize;
        Self {
            base: start as u32,
            allowed,
            books_bytes,
            garbage: Garbage::new(config),
            pages: vec![None; pages],
            present: bitvec![0; pages],
            zeroed: bitvec![0; pages],
            read: 0,
            due: Self::NEVER,
        }
    }

    /// The core will be started on an init that is sound, with `books` in `req_addr`.
    pub fn expect_init(&mut self, books: u32) {
        if self.books_bytes > 0 {
            self.allowed.push_back(books.into()..u64::from(books) + self.books_bytes);
        }
    }

    /// Carries out the access on the pins. A read's data will be due in cycle `due`.
    #[inline(always)]
    pub fn accept(&mut self, pins: &Outputs, due: u64) -> Result<(), Fault> {
        let address = u64::from(pins.mem_addr);
        match self.allowed.iter().position(|place| place.contains(&address)) {
            Some(0) if address.is_multiple_of(4) => {}
            // The core has gone on to a later init's books, and may not come back.
            Some(place) if address.is_multiple_of(4) => drop(self.allowed.drain(..place)),
            _ => return Err(Fault::Access(pins.mem_addr)),
        }
        let word = self.word_at(pins.mem_addr);
        if pins.mem_we {
            self.store(word, pins.mem_wdata);
        } else {
            (self.read, self.due) = (word, due);
        }
        Ok(())
    }

    /// The index of the word at an address that the core may access.
    #[inline(always)]
    pub fn word_at(&self, address: u32) -> usize {
        address.wrapping_sub(self.base) as usize / 4
    }

    #[inline(always)]
    pub fn store(&mut self, word: usize, value: u32) {
        match &mut self.pages[word / PAGE_WORDS] {
            Some(page) => page[word % PAGE_WORDS] = value,
            None => self.new_page(word / PAGE_WORDS)[word % PAGE_WORDS] = value,
        }
        if word % PAGE_WORDS == PAGE_WORDS - 1 && self.books_bytes > 0 {
            self.forget_if_zero(word / PAGE_WORDS);
        }
    }

    #[cold]
    fn forget_if_zero(&mut self, page: usize) {
        if self.pages[page].take_if(|words| words.iter().all(|&word| word == 0)).is_some() {
            self.zeroed.set(page, true);
        }
    }

    /// What a missing page holds.
    fn unwritten(&self, page: usize) -> &[u32; PAGE_WORDS] {
        if self.zeroed[page] { &[0; PAGE_WORDS] } else { self.garbage.page(page) }
    }

    #[inline(always)]
    pub fn load(&self, word: usize) -> u32 {
        let page = word / PAGE_WORDS;
        self.pages[page].as_deref().unwrap_or_else(|| self.unwritten(page))[word % PAGE_WORDS]
    }

    /// Writes a word, or reads one, at once.
    pub fn access(&mut self, mem_addr: u32, write: Option<u32>) -> Result<Option<u32>, Fault> {
        let (mem_we, mem_wdata) = (write.is_some(), write.unwrap_or(0));
        self.accept(&Outputs { mem_addr, mem_we, mem_wdata, ..Outputs::default() }, 0)?;
        Ok(self.read_data(0).filter(|_| !mem_we))
    }

    #[cold]
    fn new_page(&mut self, page: usize) -> &mut [u32; PAGE_WORDS] {
        self.present.set(page, true);
        let words = Box::new(*self.unwritten(page));
        self.pages[page].insert(words)
    }

    /// The data that is due in this cycle. It is fetched only now, so a late read sees an overwrite.
    #[inline(always)]
    pub fn read_data(&self, cycle: u64) -> Option<u32> {
        (cycle == self.due).then(|| self.load(self.read))
    }

    /// After a reset, no read is under way, and a core has no books.
    pub fn reset(&mut self) {
        self.due = Self::NEVER;
        if self.books_bytes > 0 {
            self.allowed.clear();
        }
    }

    /// Calls `visit` with the first index, the words and the garbage of each stored stretch of a payload.
    fn stretches(
        &mut self,
        address: u32,
        size: u32,
        mut visit: impl FnMut(usize, &mut [u32], &[u32]),
    ) {
        let first = self.word_at(address);
        let end = first + (size as usize).div_ceil(4);
        let first_page = first / PAGE_WORDS;
        for page in self.present[first_page..end.div_ceil(PAGE_WORDS)]
            .iter_ones()
            .map(|page| first_page + page)
        {
            let origin = page * PAGE_WORDS;
            let within = first.saturating_sub(origin)..(end - origin).min(PAGE_WORDS);
            if let Some(words) = &mut self.pages[page] {
                visit(
                    origin + within.start,
                    &mut words[within.clone()],
                    &self.garbage.page(page)[within],
                );
            }
        }
    }

    /// What an owner may do from the response on.
    pub fn overwrite(&mut self, address: u32, size: u32) {
        self.stretches(address, size, |_, words, garbage| words.copy_from_slice(garbage));
    }

    pub fn check_intact(&mut self, address: u32, size: u32) -> Result<(), Fault> {
        let mut changed = None;
        self.stretches(address, size, |first, words, garbage| {
            if words != garbage {
                changed = (first..)
                    .zip(words.iter().zip(garbage))
                    .find(|(_, (now, then))| now != then)
                    .map(|(word, _)| word);
            }
        });
        changed.map_or(Ok(()), |word| Err(Fault::Payload(self.base + 4 * word as u32)))
    }
}

#[cfg(test)]
mod tests {
    use hwalloc_spec::{Books, Core};

    use super::*;

    fn memory() -> Memory {
        Memory::new(&Config::builder(Core::Obs).base(0x1000).build().unwrap())
    }

    fn write(mem_addr: u32) -> Outputs {
        Outputs {
            mem_valid: true,
            mem_we: true,
            mem_addr,
            mem_wdata: 0x1234_5678,
            ..Outputs::default()
        }
    }

    #[test]
    fn a_write_into_a_payload_is_caught_and_one_beside_it_is_not() {
        let mut memory = memory();
        memory.overwrite(0x1004, 0x3000);
        for beside in [0x1000, 0x4004] {
            memory.accept(&write(beside), 0).unwrap();
        }
        assert_eq!(memory.check_intact(0x1004, 0x3000), Ok(()));
        memory.accept(&write(0x4000), 0).unwrap();
        assert_eq!(memory.check_intact(0x1004, 0x3000), Err(Fault::Payload(0x4000)));
    }

    #[test]
    fn an_owner_destroys_what_the_core_left_in_its_payload() {
        let mut memory = memory();
        memory.accept(&write(0x1008), 0).unwrap();
        memory.accept(&Outputs { mem_we: false, ..write(0x1008) }, 3).unwrap();
        assert_eq!((memory.read_data(2), memory.read_data(3)), (None, Some(0x1234_5678)));
        memory.overwrite(0x1004, 12);
        assert_ne!(memory.read_data(3), Some(0x1234_5678));
    }

    #[test]
    fn a_core_with_books_may_touch_only_those_of_its_last_init() {
        let config = Config::builder(Core::Eft).books(Books::Memory).build().unwrap();
        let (mut memory, end) = (Memory::new(&config), 0x8000 + config.books_bytes());
        let mut allows = |init: Option<u32>, address| {
            init.inspect(|&books| memory.expect_init(books));
            memory.accept(&write(address), 0).is_ok()
        };
        assert!(!allows(None, 0));
        assert!(allows(Some(0x8000), end - 4) && !allows(None, end) && !allows(None, 0x7ffc));
        assert!(allows(Some(0), 0x8000) && allows(None, 0) && !allows(None, 0x8000));
    }

    #[test]
    fn cleared_books_take_no_room_and_read_as_zeros() {
        let config = Config::builder(Core::Eft).books(Books::Memory).build().unwrap();
        let mut memory = Memory::new(&config);
        (0..2 * PAGE_WORDS).for_each(|word| memory.store(word, 0));
        assert!(memory.pages.iter().all(Option::is_none));
        memory.store(5, 9);
        assert_eq!([4, 5, PAGE_WORDS].map(|word| memory.load(word)), [0, 9, 0]);
    }

    #[test]
    fn only_words_of_the_heap_can_be_accessed() {
        for address in [0xffc, 0x1002, 0x11000] {
            assert_eq!(memory().accept(&write(address), 0), Err(Fault::Access(address)));
        }
    }
}
