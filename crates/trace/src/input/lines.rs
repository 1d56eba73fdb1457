//! Splits text into lines, in bounded memory.

use std::{
    io::{self, Read},
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
};

use super::{
    decode::{self, Stream},
    rows,
    source::{Cursor, Source},
};
use crate::error::Problem;

/// The longest line, without its ending.
const MAX_LINE: usize = 1 << 20;
/// The longest row of several lines.
const MAX_ROW: usize = 1 << 16;
const CHUNK: usize = 1 << 16;

#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    /// Without its LF or CRLF.
    pub text: &'a [u8],
    /// From 1.
    pub number: u64,
    /// Only the last line can lack an ending.
    pub ended: bool,
}

/// Whole lines, with their endings.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub bytes: usize,
    pub lines: u64,
}

pub(crate) struct Lines {
    stream: Stream,
    stored_offset: Arc<AtomicU64>,
    /// LF or CR.
    ending: u8,
    /// `buffer[start..end]` has been read and not yet returned.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    number: u64,
    /// Line breaks within the row last returned, which `number` has yet to count.
    folded: u64,
}

impl Lines {
    pub fn new(source: &Arc<Source>) -> Result<Self, Problem> {
        let stored_offset = Arc::new(AtomicU64::new(0));
        let cursor = Cursor { source: source.clone(), offset: stored_offset.clone() };
        let (head, stream) = decode::peek(decode::text(Box::new(cursor))?, CHUNK as u64)?;
        let ending = rows::ending(&head);
        let buffer = vec![0; CHUNK];
        Ok(Self { stream, stored_offset, ending, buffer, start: 0, end: 0, number: 0, folded: 0 })
    }

    /// The number, from 1, of the line last returned or refused.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// How many stored bytes have been read.
    pub fn stored_offset(&self) -> u64 {
        self.stored_offset.load(Relaxed)
    }

    /// Text from the start of the next line, as far as it is at hand.
    #[inline]
    pub fn unread(&self) -> &[u8] {
        if self.ending == b'\n' { &self.buffer[self.start..self.end] } else { &[] }
    }

    /// Passes the start of [`Self::unread`].
    #[inline]
    pub fn skip(&mut self, span: Span) {
        self.start += span.bytes;
        self.number += span.lines;
    }

    #[inline]
    pub fn next(&mut self) -> Result<Option<Line<'_>>, Problem> {
        self.read_line::<false>()
    }

    #[inline]
    fn read_line<const IS_ROW: bool>(&mut self) -> Result<Option<Line<'_>>, Problem> {
        self.number += 1 + std::mem::take(&mut self.folded);
        let found = memchr::memchr(self.ending, &self.buffer[self.start..self.end]);
        let (mut length, mut ended) = match found {
            Some(length) => (length, true),
            None => self.read_to_ending()?,
        };
        if IS_ROW && ended && rows::is_open(&self.buffer[self.start..][..length]) {
            (length, ended) = self.fold_row(length)?;
        }
        if length == 0 && !ended {
            self.number -= 1;
            return Ok(None);
        }
        let text = &self.buffer[self.start..][..length];
        let text = text.strip_suffix(b"\r").unwrap_or(text);
        if text.len() > MAX_LINE {
            return Err(too_long(text));
        }
        self.start += length + usize::from(ended);
        Ok(Some(Line { text, number: self.number, ended }))
    }

    /// Like [`Self::next`], for a table: a line break in a quoted cell becomes a space.
    pub fn next_row(&mut self) -> Result<Option<Line<'_>>, Problem> {
        self.read_line::<true>()
    }

    /// Joins the lines of the row that starts with a line of `length`. Gives the same as
    /// [`Self::read_to_ending`], for the row.
    #[cold]
    fn fold_row(&mut self, length: usize) -> Result<(usize, bool), Problem> {
        if self.end - self.start < MAX_ROW {
            self.buffer.copy_within(self.start..self.end, 0);
            self.buffer.truncate(self.end - self.start);
            (&mut self.stream).take(2 * MAX_ROW as u64).read_to_end(&mut self.buffer)?;
            (self.start, self.end) = (0, self.buffer.len());
        }
        let text = &mut self.buffer[self.start..self.end.min(self.start + MAX_ROW)];
        let Some(row) = rows::length(text, self.ending).filter(|row| *row < MAX_ROW) else {
            return Ok((length, true));
        };
        for byte in text[..row].iter_mut().filter(|byte| **byte == self.ending) {
            (*byte, self.folded) = (b' ', self.folded + 1);
        }
        Ok((row, row < text.len()))
    }

    /// Reads until the buffer starts with a whole line. Gives its length, and whether it ended.
    #[cold]
    fn read_to_ending(&mut self) -> Result<(usize, bool), Problem> {
        self.buffer.copy_within(self.start..self.end, 0);
        (self.start, self.end) = (0, self.end - self.start);
        loop {
            let searched = self.end;
            if searched > MAX_LINE + "\r".len() {
                return Err(too_long(&self.buffer[..searched]));
            }
            if searched == self.buffer.len() {
                self.buffer.resize(searched + CHUNK, 0);
            }
            match self.stream.read(&mut self.buffer[searched..]) {
                Ok(0) => return Ok((searched, false)),
                Ok(count) => self.end += count,
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
                Err(cause) => return Err(cause.into()),
            }
            if let Some(found) = memchr::memchr(self.ending, &self.buffer[searched..self.end]) {
                return Ok((searched + found, true));
            }
        }
    }
}

fn too_long(text: &[u8]) -> Problem {
    let problem = Problem::new("the line is longer than the limit of 1 MiB");
    if text.contains(&0) {
        problem.help("this is a binary file, and a trace is text")
    } else {
        problem
    }
}
