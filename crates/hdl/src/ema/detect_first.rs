use super::grid::Layout;
use crate::kit::*;

#[derive(LogicBlock)]
pub struct DetectFirst {
    about: About,
    columns: Param,
    pub enabled: In<Wide>,
    pub one_rows: In,
    pub one_columns: In,
    pub any_one: Out<bool>,
    pub any_enabled: Out<bool>,
    row: Vec<Local>,
    in_row: Local,
    in_column: Local,
}

impl DetectFirst {
    pub fn new(chunks: u32) -> Self {
        let Layout { columns, rows, .. } = Layout::of(chunks);
        Self {
            about: About::new(
                "detect_first",
                "The detect-first tree: ORs one address bit over the enabled addresses.\n\
                 one_rows and one_columns say where that bit is 1.",
            ),
            columns: columns.into(),
            enabled: In::new(chunks),
            one_rows: In::new(rows),
            one_columns: In::new(columns),
            any_one: Out::default(),
            any_enabled: Out::default(),
            row: (0..rows).map(|_| Local::new(columns)).collect(),
            in_row: Local::new(rows),
            in_column: Local::new(columns),
        }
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
