//! The malloc lab's `.rep` files: `a ID SIZE`, `r ID SIZE` and `f ID`.

use super::{
    doubts::{self, Doubt, Doubts},
    fault::Fault,
    fields::{self, Fields},
    heading::Headings,
    operation::Operation,
};
use crate::{
    error::{Problem, quote},
    input::Line,
    ledger::Ledger,
};

pub(super) const SYNTAX: &str =
    "a malloc-lab trace has the lines `a ID SIZE`, `r ID SIZE` and `f ID`";

const SIZE_LEFT_OUT: Doubt = Doubt {
    cause: "the size is left out of {N request}",
    help: Some("the last size given is used again, as the lab's own driver does"),
};

/// The header's lone numbers are often wrong, and nothing needs them.
const MAX_HEADER_LINES: u8 = 4;

struct Request {
    operation: Operation,
    /// Nothing for a null pointer.
    id: Option<u64>,
    size: Option<u64>,
}

pub(super) fn is_request(fields: Fields) -> bool {
    request(fields, false)
        .is_ok_and(|request| request.size.is_some() || matches!(request.operation, Operation::Free))
}

pub(super) struct Reader {
    headings: Headings,
    header_lines: u8,
    last_size: Option<u64>,
}

impl Reader {
    pub fn new(headings: Headings) -> Self {
        Self { headings, header_lines: 0, last_size: None }
    }

    pub fn read(
        &mut self,
        line: Line,
        ledger: &mut Ledger,
        doubts: &mut Doubts,
    ) -> Result<(), Fault> {
        let in_header = !self.headings.are_over() && self.header_lines < MAX_HEADER_LINES;
        if in_header && is_lone_number(Fields(line.text)) {
            self.header_lines += 1;
            return Ok(());
        }
        let sized_frees = self.headings.name_sizes();
        let Some(fields) = self.headings.fields(line, doubts)? else { return Ok(()) };
        let Request { operation, id, size } =
            request(fields, sized_frees).map_err(|problem| problem.or_help(SYNTAX))?;
        let size = match operation {
            Operation::Free => 0,
            _ => self.size_or_last(size, line, doubts)?,
        };
        self.headings.end();
        match (operation, id) {
            (Operation::Free, None) => {}
            (_, None) => doubts.note(&doubts::NULL_BLOCK, line.number),
            (Operation::Free, Some(id)) => ledger.free(id)?,
            (Operation::Realloc, Some(id)) if ledger.is_live(id) => match size {
                0 => ledger.free(id)?,
                _ => ledger.realloc(id, id, size)?,
            },
            (_, Some(id)) => ledger.alloc(id, size)?,
        }
        Ok(())
    }

    pub fn may_be_table(&self) -> bool {
        self.headings.may_be_table()
    }

    /// The lab's driver reads with `fscanf`, which leaves the last size in place if it finds none.
    /// Only a file with the lab's header was written for that driver.
    fn size_or_last(
        &mut self,
        size: Option<u64>,
        line: Line,
        doubts: &mut Doubts,
    ) -> Result<u64, Problem> {
        let last = self.last_size.filter(|_| self.header_lines > 0 && line.ended);
        let chosen =
            size.or(last).ok_or_else(|| Problem::new("the size is missing").help(SYNTAX))?;
        if size.is_none() {
            doubts.note(&SIZE_LEFT_OUT, line.number);
        }
        Ok(*self.last_size.insert(chosen))
    }
}

fn is_lone_number(mut fields: Fields) -> bool {
    fields.next().is_some_and(fields::is_numeric) && fields.next().is_none()
}

fn request(mut fields: Fields, sized_frees: bool) -> Result<Request, Problem> {
    let name = fields.expect("operation")?;
    let operation = Operation::named(name)
        .ok_or_else(|| Problem::new(format!("{} is not an operation", quote(name))))?;
    let id = fields.expect("id")?;
    if let Operation::Free = operation {
        let id = if id == b"-1" { None } else { fields::id(id)? };
        fields.end_free(sized_frees)?;
        return Ok(Request { operation, id, size: None });
    }
    let id = fields::id(id)?;
    let size = fields.next().map(|size| fields::number(size, "size")).transpose()?;
    fields.end("size")?;
    Ok(Request { operation, id, size })
}
