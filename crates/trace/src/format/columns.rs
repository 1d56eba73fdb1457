//! Header rows that say where the operation, the id and the size are.

use super::fields::{Fields, is_numeric};
use crate::error::Problem;

const NAMES: [&[&str]; 3] =
    [&["op", "operation", "type", "kind", "action", "event"], &["id"], &["size", "bytes"]];

/// Whether a line of words names an id and a size.
pub(super) fn is_header(line: &Fields) -> bool {
    !line.clone().any(is_numeric) && matches!(places(line.clone()), [_, Some(_), Some(_)])
}

/// Which of `cells` is the first to name the operation, the id and the size.
fn places<'a>(cells: impl Iterator<Item = &'a [u8]> + Clone) -> [Option<usize>; 3] {
    NAMES.map(|names| {
        cells.clone().position(|cell| {
            let mut words = cell.split(|byte| !byte.is_ascii_alphabetic());
            words.any(|word| names.iter().any(|name| word.eq_ignore_ascii_case(name.as_bytes())))
        })
    })
}

/// The layout of a table that has further columns, or has them in another order.
pub(super) struct Columns {
    delimiter: u8,
    count: usize,
    places: [usize; 3],
    request: Vec<u8>,
}

impl Columns {
    /// Gives nothing if the rows under `header` can be read as they are.
    pub fn of(header: &[u8]) -> Result<Option<Self>, Problem> {
        let delimiter = b",;\t|".iter().copied().find(|byte| header.contains(byte));
        if let Some(delimiter) = delimiter
            && let [Some(op), Some(id), Some(size)] = places(cells(header, delimiter))
            && op != id
            && id != size
            && size != op
        {
            let (count, places) = (cells(header, delimiter).count(), [op, id, size]);
            let columns = Self { delimiter, count, places, request: Vec::new() };
            return Ok((count > 3 || places != [0, 1, 2]).then_some(columns));
        }
        // Spaces cannot mark the empty size of a free, so they allow only one order.
        match places(Fields(header)) {
            [_, Some(id), Some(size)] if size < id || id == 0 => {
                Err(Problem::new("the header row gives the columns in another order")
                    .help("order them op, id, size; or name them so, and separate them by commas"))
            }
            _ => Ok(None),
        }
    }

    /// The three cells of a row that make a request, in the usual order.
    pub fn request(&mut self, row: &[u8]) -> Result<&[u8], Problem> {
        if cells(row, self.delimiter).skip(self.count).any(|cell| Fields(cell).next().is_some()) {
            return Err(Problem::new("the row has more cells than the header row"));
        }
        self.request.clear();
        for (place, name) in self.places.into_iter().zip(["operation", "id", "size"]) {
            let mut cell = Fields(cells(row, self.delimiter).nth(place).unwrap_or_default());
            let field = if name == "size" { cell.next() } else { Some(cell.expect(name)?) };
            cell.end(name)?;
            self.request.extend(field.unwrap_or_default());
            self.request.push(b' ');
        }
        Ok(&self.request)
    }
}

/// Splits at each `delimiter` that is not in quotes.
fn cells(row: &[u8], delimiter: u8) -> impl Iterator<Item = &[u8]> + Clone {
    let mut quoted = false;
    row.split(move |&byte| {
        quoted ^= byte == b'"';
        byte == delimiter && !quoted
    })
}
