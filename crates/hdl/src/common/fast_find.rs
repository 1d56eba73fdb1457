use super::Sklansky;
use crate::kit::*;

#[derive(LogicBlock)]
pub struct FastFind {
    about: About,
    top: Param,
    pub fits: In,
    pub stocked: In,
    pub found: Out<bool>,
    pub level: Out,
    pub skipped: Out,
    detector: Sklansky,
}

impl FastFind {
    pub fn new(levels: u32) -> Self {
        Self {
            about: About::new(
                "fast_find",
                "Finds the smallest non-empty list that fits, in one cycle.\n\
                 With fits = 11110 and stocked = 11001, level is 01000 and skipped is 00110.\n\
                 With no such list, level is 0.",
            ),
            top: (levels - 1).into(),
            fits: In::new(levels),
            stocked: In::new(levels),
            found: Out::default(),
            level: Out::new(levels),
            skipped: Out::new(levels),
            detector: Sklansky::new(levels),
        }
    }
}

impl Logic for FastFind {
    #[hdl_gen]
    fn update(&mut self) {
        self.detector.flags.next = !(self.fits.val() & self.stocked.val());
        self.found.next = self.detector.seen.val().get_bit(self.top.val());
        self.level.next = self.detector.first.val();
        self.skipped.next = self.fits.val() & !self.detector.seen.val();
    }
}
