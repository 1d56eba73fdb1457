use super::grid::Layout;
use crate::kit::*;

module! {
    /// The detect-first tree: ORs one address bit over the enabled addresses.
    pub struct DetectFirst(chunks: u32) {
        let Layout { columns, rows, .. } = Layout::of(chunks);

        /// Chunks in a row.
        columns: Param[columns],
        /// One bit an address: it is still in the running.
        pub enabled: In<Wide>[chunks],
        /// The rows in which the bit under test is 1.
        pub one_rows: In[rows],
        /// The columns in which the bit under test is 1.
        pub one_columns: In[columns],
        /// Some enabled address has a 1 in the bit under test.
        pub any_one: Out<bool>,
        /// Some address is enabled.
        pub any_enabled: Out<bool>,
        /// The enables, a row at a time.
        row: Vec<Local> = (0..rows).map(|_| Local::new(columns)).collect(),
        /// The rows with an enabled address.
        in_row: Local[rows],
        /// The columns with an enabled address.
        in_column: Local[columns],
    }
}

impl Logic for DetectFirst {
    #[hdl_gen]
    fn update(&mut self) {
        self.in_column.next = 0.into();
        for r in 0..self.row.len() {
            self.row[r].next = (self.enabled.val() >> (r * self.columns.val())).into();
            self.in_row.next = self.in_row.val().replace_bit(r, self.row[r].val().any());
            self.in_column.next = self.in_column.val() | self.row[r].val();
        }
        self.any_one.next = (self.in_row.val() & self.one_rows.val()).any()
            || (self.in_column.val() & self.one_columns.val()).any();
        self.any_enabled.next = self.in_row.val().any();
    }
}
