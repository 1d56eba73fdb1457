//! Writes the native format.

use std::io::{self, Write};

use crate::Event;

/// Writes events as `1 ID SIZE` and `0 ID`. Each line is one write, so give it a buffered sink.
#[derive(Debug)]
pub struct NativeWriter<W> {
    sink: W,
}

impl<W: Write> NativeWriter<W> {
    pub fn new(sink: W) -> Self {
        Self { sink }
    }

    /// Writes one line.
    pub fn write(&mut self, event: Event) -> io::Result<()> {
        self.sink.write_all(Line::of(event).text())
    }

    /// Flushes the sink and gives it back.
    pub fn finish(mut self) -> io::Result<W> {
        self.sink.flush()?;
        Ok(self.sink)
    }
}

/// A line, built from its end as digits come lowest first.
struct Line {
    bytes: [u8; Self::LONGEST],
    start: usize,
}

impl Line {
    const LONGEST: usize = "1 18446744073709551615 18446744073709551615\n".len();

    fn of(event: Event) -> Self {
        let mut line = Self { bytes: [b'\n'; Self::LONGEST], start: Self::LONGEST - 1 };
        match event {
            Event::Alloc { id, size, .. } => line.field(size).field(id).byte(b'1'),
            Event::Free { id, .. } => line.field(id).byte(b'0'),
        };
        line
    }

    fn byte(&mut self, byte: u8) -> &mut Self {
        self.start -= 1;
        self.bytes[self.start] = byte;
        self
    }

    fn field(&mut self, mut number: u64) -> &mut Self {
        loop {
            self.byte(b'0' + (number % 10) as u8);
            number /= 10;
            if number == 0 {
                return self.byte(b' ');
            }
        }
    }

    fn text(&self) -> &[u8] {
        &self.bytes[self.start..]
    }
}
