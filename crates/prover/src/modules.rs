//! The modules inside a core, as its Verilog declares them.

use hwalloc_hdl::SEPARATOR;
use hwalloc_sim::Source;

pub struct InnerModule<'a> {
    pub name: &'a str,
    /// Its name without the top's, and without a variant's number.
    pub kind: &'a str,
    /// Each port's name and width.
    pub ports: Vec<(&'a str, u32)>,
}

impl InnerModule<'_> {
    pub fn width_of(&self, port: &str) -> Option<u32> {
        self.ports.iter().find(|it| it.0 == port).map(|it| it.1)
    }
}

pub fn inner_modules(source: &Source) -> impl Iterator<Item = InnerModule<'_>> {
    source.text.split("\nmodule ").skip(1).filter_map(|text| {
        let name = text.split([' ', '(']).next()?;
        let suffix = name.strip_prefix(source.top.as_str())?;
        // Older files have a plain underscore there.
        let kind = suffix.strip_prefix(SEPARATOR).or(suffix.strip_prefix('_'))?;
        let kind = kind.trim_end_matches(|letter: char| letter.is_ascii_digit() || letter == '_');
        let code = text.lines().filter_map(|line| line.split("//").next()).map(str::trim);
        let ports = code.take_while(|line| *line != ");").filter_map(port).collect();
        Some(InnerModule { name, kind, ports })
    })
}

fn port(line: &str) -> Option<(&str, u32)> {
    let declaration = line.strip_prefix("input ").or(line.strip_prefix("output "))?;
    let top_bit = declaration.split(['[', ':']).nth(1).map_or(Ok(0), str::parse::<u16>).ok()?;
    let name = declaration.trim_end_matches([',', ';']).rsplit([' ', ']']).next()?;
    let is_plain = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    is_plain.then_some((name, u32::from(top_bit) + 1))
}
