//! Figures as people read them, in a terminal or on a page.

use hwalloc_policy::Geometry;
use hwalloc_spec::Bytes;

/// Cells under column names. The first column names each row.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Table {
    pub columns: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl Table {
    pub(crate) fn new(
        columns: &[impl ToString],
        rows: impl IntoIterator<Item = Vec<String>>,
    ) -> Self {
        let columns = columns.iter().map(ToString::to_string).collect();
        Self { columns, rows: rows.into_iter().collect() }
    }
}

pub(crate) fn percent(share: f64) -> String {
    format!("{:.1}%", 100.0 * share)
}

/// The largest unit of which `bytes` holds one, and its bytes.
pub(crate) fn unit_for(bytes: u64) -> (&'static str, u64) {
    let power = (bytes.max(1).ilog2() / 10).min(4);
    (["bytes", "KiB", "MiB", "GiB", "TiB"][power as usize], 1 << (10 * power))
}

/// `39.1 KiB`.
pub(crate) fn rounded(bytes: u64) -> String {
    match unit_for(bytes) {
        (_, 1) => Bytes(bytes).to_string(),
        (unit, size) => format!("{:.1} {unit}", bytes as f64 / size as f64),
    }
}

/// Exact, as `--heap` takes it, and then rounded: `40000 bytes (39.1 KiB)`.
pub(crate) fn exact_and_rounded(bytes: u64) -> String {
    if bytes < 1024 { rounded(bytes) } else { format!("{bytes} bytes ({})", rounded(bytes)) }
}

/// `minimum block 16 bytes, header 4 bytes`.
pub(crate) fn describe_geometry(geometry: Geometry) -> String {
    let min_block = Bytes(geometry.min_block());
    match geometry.header() {
        0 => format!("minimum block {min_block}, no header"),
        header => format!("minimum block {min_block}, header {}", Bytes(header)),
    }
}
