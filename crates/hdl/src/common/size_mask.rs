use crate::kit::*;

#[derive(LogicBlock)]
pub struct SizeMask {
    about: About,
    levels: Param,
    pub span: In,
    pub fits: Out,
}

impl SizeMask {
    pub fn new(levels: u32) -> Self {
        Self {
            about: About::new(
                "size_mask",
                "Bit k of fits says that 2^k minimum blocks hold span + 1 of them.",
            ),
            levels: levels.into(),
            span: In::new(levels),
            fits: Out::new(levels),
        }
    }
}

impl Logic for SizeMask {
    #[hdl_gen]
    fn update(&mut self) {
        for k in 0..self.levels.val() {
            self.fits.next = self.fits.val().replace_bit(k, !(self.span.val() >> k).any());
        }
    }
}
