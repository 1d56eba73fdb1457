use super::grid::Layout;
use crate::kit::*;

#[derive(LogicBlock)]
pub struct AddressEnables {
    about: About,
    columns: Param,
    top: Param,
    pub clk: In<bool>,
    pub candidates: In<Wide>,
    pub drop_rows: In,
    pub keep_columns: In,
    pub enabled: Out<Wide>,
    row: Vec<Reg>,
}

impl AddressEnables {
    pub fn new(chunks: u32) -> Self {
        let Layout { columns, rows, .. } = Layout::of(chunks);
        Self {
            about: About::new(
                "address_enables",
                "The addresses still in the running. A candidate is enabled on the next edge, and stays so\n\
                 while its column is kept. A row drops out through its flip-flops' reset, which costs no LUT.",
            ),
            columns: columns.into(),
            top: (rows - 1).into(),
            clk: In::default(),
            candidates: In::new(chunks),
            drop_rows: In::new(rows),
            keep_columns: In::new(columns),
            enabled: Out::new(chunks),
            row: (0..rows).map(|row| Reg::new(columns.min(chunks - row * columns))).collect(),
        }
    }
}

impl Logic for AddressEnables {
    #[hdl_gen]
    fn update(&mut self) {
        self.enabled.next = 0.into();
        for r in 0..self.row.len() {
            self.row[r].clock.next = self.clk.val();
            if self.drop_rows.val().get_bit(r) {
                self.row[r].d.next = 0.into();
            } else {
                self.row[r].d.next = (self.candidates.val() >> (r * self.columns.val())
                    | self.row[r].q.val() & self.keep_columns.val())
                .into();
            }
            self.enabled.next =
                self.enabled.val() << self.columns.val() | self.row[self.top.val() - r].q.val();
        }
    }
}
