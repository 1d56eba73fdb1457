use super::grid::{Grid, Layout};
use crate::kit::*;

#[derive(LogicBlock)]
pub struct AddressEnables {
    about: About,
    every_row: Const,
    pub clk: In<bool>,
    pub candidates: In<Wide>,
    pub keep_rows: In,
    pub keep_columns: In,
    pub enabled: Out<Wide>,
    kept: Grid,
    enables: Reg<Wide>,
}

impl AddressEnables {
    pub fn new(chunks: u32) -> Self {
        let Layout { columns, rows, .. } = Layout::of(chunks);
        Self {
            about: About::new(
                "address_enables",
                "The addresses still in the running. A candidate is enabled on the next edge, and stays so\n\
                 while its row or its column is kept.",
            ),
            every_row: Const::new(u64::MAX, rows),
            clk: In::default(),
            candidates: In::new(chunks),
            keep_rows: In::new(rows),
            keep_columns: In::new(columns),
            enabled: Out::new(chunks),
            kept: Grid::new(chunks),
            enables: Reg::new(chunks),
        }
    }
}

impl Logic for AddressEnables {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, enables);
        self.kept.head_rows.next = self.every_row.val();
        self.kept.head_columns.next = self.keep_columns.val();
        self.kept.tail_rows.next = self.keep_rows.val();
        self.kept.tail_columns.next = 0.into();
        self.enables.d.next =
            self.candidates.val() | (self.enables.q.val() & self.kept.cells.val());
        self.enabled.next = self.enables.q.val();
    }
}
