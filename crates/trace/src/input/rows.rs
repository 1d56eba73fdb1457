//! Rows of a table whose quoted cells hold line breaks.

/// Whether `line` leaves a quoted cell open.
pub(super) fn is_open(line: &[u8]) -> bool {
    !line.starts_with(b"#") && memchr::memchr_iter(b'"', line).count() % 2 == 1
}

/// The length of the row that starts `text`, if each of its quotes opens a cell, closes one, or is
/// doubled. Otherwise a quote is lost, and the lines that follow are rows of their own.
pub(super) fn length(text: &[u8], ending: u8) -> Option<usize> {
    let is_edge = |byte: Option<&u8>| byte.is_none_or(|byte| b",;\t|\"\r\n".contains(byte));
    let mut quoted = false;
    for at in memchr::memchr2_iter(b'"', ending, text) {
        if text[at] == b'"' {
            let neighbour = if quoted {
                text.get(at + 1)
            } else {
                text[..at].iter().rfind(|byte| **byte != b' ')
            };
            is_edge(neighbour).then_some(())?;
            quoted = !quoted;
        } else if !quoted {
            return Some(at);
        }
    }
    (!quoted).then_some(text.len())
}

/// LF, or CR if `text` has LF only in quoted cells, as a spreadsheet for the classic Mac writes them.
pub(super) fn ending(text: &[u8]) -> u8 {
    let unquoted = || text.split(|byte| *byte == b'"').step_by(2);
    let only_cr = text.contains(&b'\r')
        && (!text.contains(&b'\n')
            || (unquoted().any(|part| part.contains(&b'\r'))
                && !unquoted().any(|part| part.contains(&b'\n'))));
    if only_cr { b'\r' } else { b'\n' }
}
