//! The malloc lab's `.rep` files: `a ID SIZE`, `r ID SIZE` and `f ID`.

use super::{
    Fault,
    fields::{self, Fields},
    heading::Headings,
};
use crate::{
    error::{Problem, quote},
    ledger::Ledger,
};

pub(super) const SYNTAX: &str =
    "a malloc-lab trace has the lines `a ID SIZE`, `r ID SIZE` and `f ID`";

/// The header's lone numbers are often wrong, and nothing needs them.
const MAX_HEADER_LINES: u8 = 4;

enum Request {
    Alloc { id: u64, size: u64 },
    Realloc { id: u64, size: u64 },
    Free { id: u64 },
    FreeNull,
}

#[derive(Default)]
pub(super) struct Reader {
    headings: Headings,
    header_lines: u8,
}

impl Reader {
    pub fn read(&mut self, text: &[u8], ledger: &mut Ledger) -> Result<(), Fault> {
        let in_header = !self.headings.are_over() && self.header_lines < MAX_HEADER_LINES;
        if in_header && is_lone_number(Fields(text)) {
            self.header_lines += 1;
            return Ok(());
        }
        let Some(fields) = self.headings.fields(text)? else { return Ok(()) };
        let request = request(fields).map_err(|problem| problem.or_help(SYNTAX))?;
        self.headings.end();
        match request {
            Request::Realloc { id, size: 0 } if ledger.is_live(id) => ledger.free(id)?,
            Request::Realloc { id, size } if ledger.is_live(id) => ledger.realloc(id, id, size)?,
            Request::Alloc { id, size } | Request::Realloc { id, size } => {
                ledger.alloc(id, size)?
            }
            Request::Free { id } => ledger.free(id)?,
            Request::FreeNull => {}
        }
        Ok(())
    }
}

fn is_lone_number(mut fields: Fields) -> bool {
    fields.next().is_some_and(fields::is_numeric) && fields.next().is_none()
}

fn request(mut fields: Fields) -> Result<Request, Problem> {
    let (request, last) = match fields.expect("operation")? {
        b"a" | b"A" => {
            (Request::Alloc { id: fields.number("id")?, size: fields.number("size")? }, "size")
        }
        b"r" | b"R" => {
            (Request::Realloc { id: fields.number("id")?, size: fields.number("size")? }, "size")
        }
        b"f" | b"F" => match fields.expect("id")? {
            b"-1" => (Request::FreeNull, "id of a free"),
            id => (Request::Free { id: fields::number(id, "id")? }, "id of a free"),
        },
        other => return Err(Problem::new(format!("{} is not an operation", quote(other)))),
    };
    fields.end(last)?;
    Ok(request)
}
