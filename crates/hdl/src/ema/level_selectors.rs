use hwalloc_spec::{Config, Fit};

use super::or_prefix;
use crate::kit::*;

#[derive(LogicBlock)]
pub struct LevelSelectors {
    about: About,
    doublings: Param,
    exact: Param<bool>,
    pub clk: In<bool>,
    pub search: In<bool>,
    pub span: In,
    pub active: Out<bool>,
    pub selected: Out,
    reach: Local,
    searching: Reg<bool>,
    lines: Reg,
}

impl LevelSelectors {
    pub fn new(config: &Config) -> Self {
        let stages = or_prefix::stages(config.blocks(), config.fit());
        Self {
            about: About::new(
                "level_selectors",
                "Selects the levels of the OR-prefix circuit whose shifts add up to the window less one, for a\n\
                 request of span + 1 chunks. active is high for one cycle, unless no such window exists.",
            ),
            doublings: config.blocks().ilog2().into(),
            exact: (config.fit() == Fit::Exact).into(),
            clk: In::default(),
            search: In::default(),
            span: In::new(config.levels()),
            active: Out::default(),
            selected: Out::new(stages),
            reach: Local::new(config.levels() + 1),
            searching: Reg::default(),
            lines: Reg::new(stages),
        }
    }
}

impl Logic for LevelSelectors {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, searching, lines);
        // The window doubles up to the highest bit of `reach`: k itself, or 2(k - 1) to round k up.
        self.reach.next = self.span.val();
        if self.exact.val() {
            self.reach.next = self.reach.val() + 1;
        } else {
            self.reach.next = self.reach.val() << 1;
        }
        self.searching.d.next =
            self.search.val() && !(self.reach.val() >> (self.doublings.val() + 1)).any();
        for i in 0..self.doublings.val() {
            self.lines.d.next =
                self.lines.d.val().replace_bit(i, (self.reach.val() >> (i + 1)).any());
            if self.exact.val() {
                self.lines.d.next = self.lines.d.val().replace_bit(
                    self.doublings.val() + i,
                    self.reach.val().get_bit(i) && (self.reach.val() >> (i + 1)).any(),
                );
            }
        }
        self.active.next = self.searching.q.val();
        self.selected.next = self.lines.q.val();
    }
}
