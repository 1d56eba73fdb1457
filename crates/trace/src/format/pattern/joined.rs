//! Finds the second call on a line whose ending is lost.
//!
//! A line that matches both patterns is normally a realloc. It is two calls if one match runs right
//! into the other, or if the text that starts the line stands between them again.

use std::ops::Range;

use super::{Matcher, Reader};
use crate::input::terminal;

/// Where a pattern matched, and where its `addr` and `size` did.
struct Found {
    whole: Range<usize>,
    first_field: usize,
    last_field: usize,
}

impl Matcher {
    fn find(&mut self, text: &[u8], from: usize) -> Option<Found> {
        self.matches(text.get(from..)?).then_some(())?;
        let (start, end) = self.places.get(0)?;
        let fields = ["addr", "size"].map(|group| self.place(group).map(|(at, _)| from + at));
        let fields = fields.into_iter().flatten();
        let (first_field, last_field) = (fields.clone().min()?, fields.max()?);
        Some(Found { whole: from + start..from + end, first_field, last_field })
    }
}

impl Reader {
    /// Where a second call starts in `text`.
    pub fn second_call(&mut self, text: &[u8]) -> Option<usize> {
        if self.has_one_call_at_most(text) {
            return None;
        }
        let (first, other) = match self.find_each(text, 0) {
            [Some(alloc), Some(free)] if free.whole.start < alloc.whole.start => {
                (free, Some(alloc))
            }
            [Some(alloc), free] => (alloc, free),
            [None, free] => (free?, None),
        };
        let before = &text[..first.whole.start];
        // A pattern that ends in `$` finds only the last call.
        if !before.is_empty() && self.find_each(before, 0).iter().any(Option::is_some) {
            return Some(before.len());
        }
        let last = match other {
            Some(other) if follows(&first, &other) && is_joined(text, &first, &other) => {
                return Some(other.whole.start);
            }
            Some(other) if other.whole.end > first.whole.end => other,
            _ => first,
        };
        if last.whole.end == text.len() {
            return None;
        }
        // A field such as `\w+` may have swallowed the first word of the next call.
        let within = self.find_each(text, last.last_field + 1).into_iter().flatten();
        let mut next: Vec<_> = within.filter(|next| follows(&last, next)).collect();
        if next.is_empty() {
            next.extend(self.find_each(text, last.whole.end).into_iter().flatten());
        }
        next.iter().map(|next| next.whole.start).min()
    }

    /// Settles most lines without a search for groups, which is several times slower.
    fn has_one_call_at_most(&self, text: &[u8]) -> bool {
        let patterns = || [Some(&self.alloc), self.free.as_ref()].into_iter().flatten();
        let mut matches = patterns().filter_map(|pattern| pattern.regex.find(text));
        let has_none = |text: &[u8]| {
            let bare = Some(terminal::after_stamps(text)).filter(|bare| bare.len() < text.len());
            !bare.into_iter().chain([text]).any(|text| patterns().any(|it| it.regex.is_match(text)))
        };
        match (matches.next(), matches.next()) {
            (None, _) => has_none(text),
            (Some(only), None) => {
                only.end() == text.len() && (only.start() == 0 || has_none(&text[..only.start()]))
            }
            _ => false,
        }
    }

    /// Each pattern's first match from `from` on, where a `^` may match too.
    fn find_each(&mut self, text: &[u8], from: usize) -> [Option<Found>; 2] {
        let bare = text.len() - terminal::after_stamps(text.get(from..).unwrap_or_default()).len();
        [Some(&mut self.alloc), self.free.as_mut()].map(|matcher| {
            let matcher = matcher?;
            matcher
                .find(text, from)
                .or_else(|| matcher.find(text, Some(bare).filter(|at| *at > from)?))
        })
    }
}

fn follows(first: &Found, second: &Found) -> bool {
    second.whole.start > first.last_field && second.first_field >= first.whole.end
}

fn is_joined(text: &[u8], first: &Found, second: &Found) -> bool {
    let at = second.whole.start;
    if at <= first.whole.end {
        let parts = |byte: &u8| byte.is_ascii_whitespace() || b",;:".contains(byte);
        return !text[at - 1..].iter().take(2).any(parts);
    }
    let opening = text[..first.whole.start].trim_ascii();
    let opening = &opening[..opening.len().min(4)];
    let is_like = |(a, b): (&u8, &u8)| a == b || (a.is_ascii_digit() && b.is_ascii_digit());
    let gap = &text[first.whole.end..at];
    !opening.is_empty()
        && gap.windows(opening.len()).any(|part| part.iter().zip(opening).all(is_like))
}
