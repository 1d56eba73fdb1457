use super::grid::Layout;
use crate::kit::*;

module! {
    /// The addresses still in the running. A candidate is enabled on the next edge, and stays so
    /// while its column is kept. A row drops out through its flip-flops' reset, which costs no LUT.
    pub struct AddressEnables(chunks: u32) {
        let Layout { columns, rows, .. } = Layout::of(chunks);

        /// Chunks in a row.
        columns: Param[columns],
        /// The highest row.
        top: Param[rows - 1],
        /// The addresses to enable.
        pub candidates: In<Wide>[chunks],
        /// The rows that drop out on this edge.
        pub drop_rows: In[rows],
        /// The columns that stay in the running on this edge.
        pub keep_columns: In[columns],
        /// One bit an address: it is still in the running.
        pub enabled: Out<Wide>[chunks],
        /// The enables, a row at a time.
        row: Vec<Reg> = (0..rows).map(|row| Reg::new(columns.min(chunks - row * columns))).collect(),
    }
}

impl Logic for AddressEnables {
    #[hdl_gen]
    fn update(&mut self) {
        self.enabled.next = 0.into();
        for r in 0..self.row.len() {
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
