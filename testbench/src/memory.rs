//! The heap's memory: garbage at first, and stored only where the core has written.

use bitvec::prelude::*;
use hwalloc_spec::{Config, Outputs};

use crate::Fault;

const PAGE_WORDS: usize = 1024;

/// Words are stored XOR their garbage. So a missing page is garbage, and so is a payload that its
/// owner has overwritten: both are zeros here, however large they are.
pub struct Memory {
    base: u32,
    heap: u64,
    shift: u32,
    levels: u64,
    pages: Vec<Option<Box<[u32; PAGE_WORDS]>>>,
    present: BitVec,
    /// The read under way: its word, and the cycle in which its data is due.
    read: usize,
    due: u64,
}

impl Memory {
    const NEVER: u64 = u64::MAX;

    pub fn new(config: &Config) -> Self {
        let heap = if config.core().has_memory_port() { config.heap() } else { 0 };
        let pages = (heap as usize / 4).div_ceil(PAGE_WORDS);
        Self {
            base: config.base(),
            heap,
            shift: config.block_shift(),
            levels: config.levels().into(),
            pages: vec![None; pages],
            present: bitvec![0; pages],
            read: 0,
            due: Self::NEVER,
        }
    }

    /// Half the words pass for the size of a free block, to catch a core that trusts a stale header.
    #[inline(always)]
    fn garbage(&self, word: usize) -> u32 {
        let hash = (word as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let plausible = 1 << (self.shift + (((hash >> 56) * self.levels) >> 8) as u32);
        if hash & 1 << 55 == 0 { plausible } else { (hash >> 20) as u32 }
    }

    /// Carries out the access on the pins. A read's data will be due in cycle `due`.
    #[inline(always)]
    pub fn accept(&mut self, pins: &Outputs, due: u64) -> Result<(), Fault> {
        let offset = pins.mem_addr.wrapping_sub(self.base);
        if u64::from(offset) >= self.heap || !offset.is_multiple_of(4) {
            return Err(Fault::Access(pins.mem_addr));
        }
        let word = offset as usize / 4;
        if pins.mem_we {
            let stored = pins.mem_wdata ^ self.garbage(word);
            match &mut self.pages[word / PAGE_WORDS] {
                Some(page) => page[word % PAGE_WORDS] = stored,
                None => self.new_page(word / PAGE_WORDS)[word % PAGE_WORDS] = stored,
            }
        } else {
            (self.read, self.due) = (word, due);
        }
        Ok(())
    }

    #[cold]
    fn new_page(&mut self, page: usize) -> &mut [u32; PAGE_WORDS] {
        self.present.set(page, true);
        self.pages[page].insert(Box::new([0; PAGE_WORDS]))
    }

    /// The data that is due in this cycle. It is fetched only now, so a late read sees an overwrite.
    #[inline(always)]
    pub fn read_data(&self, cycle: u64) -> Option<u32> {
        (cycle == self.due).then(|| {
            let page = self.pages[self.read / PAGE_WORDS].as_ref();
            page.map_or(0, |page| page[self.read % PAGE_WORDS]) ^ self.garbage(self.read)
        })
    }

    pub fn drop_read(&mut self) {
        self.due = Self::NEVER;
    }

    /// Calls `visit` with each stored stretch of a payload, and the index of its first word.
    fn stretches(&mut self, address: u32, size: u32, mut visit: impl FnMut(usize, &mut [u32])) {
        let first = address.wrapping_sub(self.base) as usize / 4;
        let end = first + (size as usize).div_ceil(4);
        let first_page = first / PAGE_WORDS;
        for page in self.present[first_page..end.div_ceil(PAGE_WORDS)]
            .iter_ones()
            .map(|page| first_page + page)
        {
            let origin = page * PAGE_WORDS;
            let within = first.saturating_sub(origin)..(end - origin).min(PAGE_WORDS);
            if let Some(words) = &mut self.pages[page] {
                visit(origin + within.start, &mut words[within]);
            }
        }
    }

    /// What an owner may do from the response on.
    pub fn overwrite(&mut self, address: u32, size: u32) {
        self.stretches(address, size, |_, words| words.fill(0));
    }

    pub fn check_intact(&mut self, address: u32, size: u32) -> Result<(), Fault> {
        let mut changed = None;
        self.stretches(address, size, |first, words| {
            changed =
                changed.or(words.iter().position(|&word| word != 0).map(|index| first + index))
        });
        changed.map_or(Ok(()), |word| Err(Fault::Payload(self.base + 4 * word as u32)))
    }
}

#[cfg(test)]
mod tests {
    use hwalloc_spec::Core;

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
    fn only_words_of_the_heap_can_be_accessed() {
        for address in [0xffc, 0x1002, 0x11000] {
            assert_eq!(memory().accept(&write(address), 0), Err(Fault::Access(address)));
        }
    }
}
