//! As much of a Verilog file's structure as the checks need: its modules, and their ports.

mod tokens;

use std::ops::Range;

use hwalloc_hdl::{Design, Interface, InterfaceError, ModuleName, SEPARATOR};
use hwalloc_spec::Config;

use tokens::{Token, tokens};

/// A core's Verilog.
#[derive(Clone, Debug)]
pub struct Source {
    /// The whole file.
    pub text: String,
    /// Its top module.
    pub top: ModuleName,
}

/// An entry in a module's list of ports.
pub struct Port<'a> {
    pub name: &'a str,
    /// False too in a list of bare names, as netlists have.
    pub is_input: bool,
    pub width: u32,
    /// Its place in the text.
    span: Range<usize>,
}

/// The start of a module.
pub struct Header<'a> {
    /// Where its name is.
    name_at: usize,
    pub ports: Vec<Port<'a>>,
    /// Where the semicolon after its ports ends.
    end: usize,
}

/// A file that is not the design that it was taken for.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct SourceError {
    /// Where, from 1.
    pub line: usize,
    cause: String,
}

impl Source {
    /// The file that `generate` writes.
    pub fn print(
        config: &Config,
        interface: Interface,
        top: ModuleName,
    ) -> Result<Self, InterfaceError> {
        Ok(Self { text: Design::new(config, interface)?.text(&top, None), top })
    }

    /// The names of the file's modules.
    pub fn modules(&self) -> impl Iterator<Item = &str> {
        let pairs = tokens(&self.text).zip(tokens(&self.text).skip(1));
        pairs.filter(|(first, _)| first.text == "module").map(|(_, name)| name.text)
    }

    /// `None` if there is no such module, or its list of ports does not end.
    pub fn header(&self, module: &str) -> Option<Header<'_>> {
        let mut tokens = tokens(&self.text);
        let name_at = loop {
            tokens.find(|token| token.text == "module")?;
            if let Some(name) = tokens.next().filter(|name| name.text == module) {
                break name.at;
            }
        };
        let (mut entries, mut depth) = (Vec::<Vec<Token>>::new(), 0u32);
        for token in tokens {
            match (token.text, depth) {
                (";", 0) => {
                    let ports = entries.iter().filter_map(|entry| port(entry)).collect();
                    return Some(Header { name_at, ports, end: token.at + 1 });
                }
                // A list of parameters comes first, so the last list is that of the ports.
                ("(", 0) => (entries, depth) = (vec![Vec::new()], 1),
                ("(", _) => depth += 1,
                (")", _) => depth = depth.checked_sub(1)?,
                (",", 1) => entries.push(Vec::new()),
                (_, 1) => entries.last_mut()?.push(token),
                _ => {}
            }
        }
        None
    }

    /// Fails unless the top module has each port of `expected`. The tools judge all else.
    pub fn check_ports(&self, expected: &Source) -> Result<(), SourceError> {
        let (Some(own), Some(wanted)) =
            (self.header(self.top.as_str()), expected.header(expected.top.as_str()))
        else {
            return Ok(());
        };
        let has_macros = self.text[own.name_at..own.end].contains('`');
        let lacks = |port: &&Port| own.ports.iter().all(|own| own.name != port.name);
        match wanted.ports.iter().find(lacks) {
            Some(port) if !has_macros => Err(SourceError {
                line: self.text[..own.name_at].matches('\n').count() + 1,
                cause: format!("module {} has no port {}", self.top, port.name),
            }),
            _ => Ok(()),
        }
    }

    /// Whether it has the registers of release 0.1.0, which promised less.
    pub fn has_first_registers(&self) -> bool {
        let peripheral = format!("{}_peripheral", self.top);
        self.modules().any(|module| module == peripheral)
    }

    /// The same text, with the core inside the wrapper as its top module, and with a bare core's ports.
    pub fn unwrapped(&self) -> Option<Self> {
        let all: Vec<Token> = tokens(&self.text).collect();
        let is_core = |three: &&[Token]| {
            three[0].text.starts_with(self.top.as_str())
                && [three[1].text, three[2].text] == ["core", "("]
        };
        let instance = all.windows(3).find(is_core)?[0];
        let (core, wrapper) = (self.header(instance.text)?, self.header(self.top.as_str())?);
        let (meters, kept): (Vec<_>, Vec<_>) =
            core.ports.iter().partition(|port| port.name.starts_with("meter_"));
        let declared = Vec::from_iter(kept.iter().map(|port| &self.text[port.span.clone()]));
        let mut header = format!("{} (\n  {}\n);", self.top, declared.join(",\n  "));
        header.extend(meters.iter().map(|port| {
            let declaration = self.text[port.span.clone()].trim_start_matches("output");
            format!("\n {declaration};")
        }));

        let name_end = wrapper.name_at + self.top.as_str().len();
        let mut edits = [
            (core.name_at..core.end, header),
            (wrapper.name_at..name_end, format!("{}{SEPARATOR}wrapper", self.top)),
        ];
        edits.sort_by_key(|(span, _)| std::cmp::Reverse(span.start));
        let mut text = self.text.clone();
        for (span, replacement) in edits {
            text.get(span.clone())?;
            text.replace_range(span, &replacement);
        }
        Some(Self { text, top: self.top.clone() })
    }
}

fn port<'a>(entry: &[Token<'a>]) -> Option<Port<'a>> {
    let (first, last) = (entry.first()?, entry.last()?);
    let top_bit = entry.iter().skip_while(|token| token.text != "[").nth(1);
    let top_bit: u16 = top_bit.and_then(|token| token.text.parse().ok()).unwrap_or(0);
    Some(Port {
        name: last.text,
        is_input: first.text == "input",
        width: u32::from(top_bit) + 1,
        span: first.at..last.at + last.text.len(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn source(text: &str) -> Source {
        Source { text: text.into(), top: "top".parse().unwrap() }
    }

    #[test]
    fn ports_are_found_in_either_style_and_not_in_comments() {
        let wanted = source("module top (input wire a, output wire [3:0] b);");
        for (text, blamed) in [
            ("module top(b, a);", None),
            (
                "(* x = \"module top (\" *) module top #(parameter P = (1)) (\\a , output reg b);",
                None,
            ),
            ("// module top (a, b);\n/* é */ module top (a /*, b */);", Some(2)),
            ("module other (a, b); endmodule\n\nmodule top;", Some(3)),
        ] {
            assert_eq!(source(text).check_ports(&wanted).err().map(|it| it.line), blamed, "{text}");
        }
    }
}
