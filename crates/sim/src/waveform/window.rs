//! Which requests a waveform shows.

use std::str::FromStr;

/// Requests by number, from 1, with both ends included: `100..120`, `100..`, `..20` or `7`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    first: u64,
    last: u64,
}

impl Window {
    /// The whole run, with the set-up after reset, which counts as request 0.
    pub const ALL: Self = Self { first: 0, last: u64::MAX };

    pub(super) fn contains(&self, request: u64) -> bool {
        (self.first..=self.last).contains(&request)
    }
}

impl FromStr for Window {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (first, last) = text.split_once("..").unwrap_or((text, text));
        let end = |digits: &str, open| match digits {
            "" if !text.is_empty() => Ok(open),
            _ => digits
                .parse()
                .or(Err("expected request numbers, such as 100..120, 100.., ..20 or 7")),
        };
        let window = Self { first: end(first, 0)?, last: end(last, u64::MAX)? };
        if window.first > window.last {
            Err("the first request comes after the last")
        } else {
            Ok(window)
        }
    }
}
