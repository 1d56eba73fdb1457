//! Byte counts as people write them.

use std::{fmt, str::FromStr};

/// A number of bytes, read from and shown as `40000`, `64K`, `64KiB`, `1M` or `0x10000`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Bytes(pub u64);

/// Text that is not a number of bytes.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected a number of bytes below 2^64, such as 40000, 64K, 64KiB, 1M or 0x10000")]
pub struct ParseBytesError;

const UNITS: [(&str, u32); 4] = [("T", 40), ("G", 30), ("M", 20), ("K", 10)];

impl FromStr for Bytes {
    type Err = ParseBytesError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.trim().replace('_', "").to_ascii_uppercase();
        if let Some(hex) = text.strip_prefix("0X") {
            return u64::from_str_radix(hex, 16).map(Bytes).or(Err(ParseBytesError));
        }
        let (digits, unit) =
            text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
        let shift = match unit.trim_start() {
            "" | "B" => 0,
            unit => {
                UNITS
                    .iter()
                    .find(|(prefix, _)| matches!(unit.strip_prefix(prefix), Some("" | "B" | "IB")))
                    .ok_or(ParseBytesError)?
                    .1
            }
        };
        let count: u64 = digits.parse().or(Err(ParseBytesError))?;
        count.checked_mul(1 << shift).map(Bytes).ok_or(ParseBytesError)
    }
}

impl Bytes {
    fn in_largest_unit(self) -> Option<(u64, &'static str)> {
        let (unit, shift) =
            UNITS.iter().find(|(_, shift)| self.0 != 0 && self.0.trailing_zeros() >= *shift)?;
        Some((self.0 >> shift, unit))
    }

    /// The shortest exact spelling for a command line: `64K` or `40000`.
    pub fn argument(self) -> String {
        self.in_largest_unit()
            .map_or_else(|| self.0.to_string(), |(count, unit)| format!("{count}{unit}"))
    }
}

/// Exact, never rounded: `64 KiB` or `40000 bytes`.
impl fmt::Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.in_largest_unit() {
            Some((count, unit)) => write!(f, "{count} {unit}iB"),
            None if self.0 == 1 => write!(f, "1 byte"),
            None => write!(f, "{} bytes", self.0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_reads_the_same() {
        for text in ["65536", "64K", "64k", "64KiB", "64 KB", "0x10000", "0X1_0000"] {
            assert_eq!(text.parse(), Ok(Bytes(65536)), "{text}");
        }
    }

    #[test]
    fn other_text_is_refused() {
        for text in ["", "K", "-1", "1.5M", "64X", "0x", "99999999999T", "６４"] {
            assert_eq!(text.parse::<Bytes>(), Err(ParseBytesError), "{text}");
        }
    }

    #[test]
    fn arguments_read_back() {
        for bytes in [0, 1, 224, 40000, 3 << 20, 1 << 32].map(Bytes) {
            assert_eq!(bytes.argument().parse(), Ok(bytes));
        }
    }
}
