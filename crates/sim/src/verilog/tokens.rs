//! The words and signs of a Verilog file, without its comments, attributes and strings.

use std::iter;

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub text: &'a str,
    /// Its first byte in the file.
    pub at: usize,
}

/// What opens and closes each stretch that holds no tokens.
const SKIPPED: [(&str, &str); 4] = [("//", "\n"), ("/*", "*/"), ("(* ", "*)"), ("\"", "\"")];

pub fn tokens(file: &str) -> impl Iterator<Item = Token<'_>> {
    let mut rest = file;
    iter::from_fn(move || {
        loop {
            rest = rest.trim_start();
            let opened = |&(open, close)| Some((rest.strip_prefix(open)?, close));
            let Some((inside, close)) = SKIPPED.iter().find_map(opened) else { break };
            rest = inside.split_once(close).map_or("", |(_, after)| after);
        }
        let in_word = |letter: char| letter.is_ascii_alphanumeric() || "_$".contains(letter);
        let length = match rest.chars().next()? {
            // An escaped name runs to the next space.
            '\\' => {
                rest = &rest[1..];
                rest.find(char::is_whitespace)
            }
            first if in_word(first) => rest.find(|letter| !in_word(letter)),
            sign => Some(sign.len_utf8()),
        };
        let at = file.len() - rest.len();
        let text;
        (text, rest) = rest.split_at(length.unwrap_or(rest.len()));
        Some(Token { text, at })
    })
}
