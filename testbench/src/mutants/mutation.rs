//! One line of the list that `mutate` writes.

use serde::Serialize;

/// A fault on one bit of one port of a cell.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Mutation {
    /// The value of `fault` that selects it.
    pub number: u32,
    /// What happens to which bit, such as `A[3] of and stuck at 0`.
    pub change: String,
    /// The instance that holds the cell, unless that is the core itself.
    pub part: Option<String>,
    /// The signal on that port, if it has a name.
    pub signal: Option<String>,
    /// The line of Verilog that the cell comes from.
    pub source: Option<String>,
}

impl Mutation {
    pub(super) fn parse(number: u32, command: &str, verilog: &str) -> Self {
        let words: Vec<&str> = command.split_whitespace().collect();
        let all = |option: &'static str| {
            words.windows(2).filter(move |pair| pair[0] == option).map(|pair| pair[1])
        };
        let one = |option| all(option).next().unwrap_or_default();

        // A cell is named like `$flatten\tree.$or$core.v:737$117`.
        let mut parts = one("-cell").rsplit('$').skip(1);
        let kind = parts.find(|part| !part.starts_with("core.v")).unwrap_or("cell");
        // Its sources include the instances around it, and the declaration of the signal.
        let is_logic = |line: &&str| {
            !["core_", "input ", "output ", "wire ", "reg "]
                .iter()
                .any(|word| line.starts_with(word))
        };
        let source = all("-src")
            .filter_map(|span| span.strip_prefix("core.v:")?.split_once('-'))
            // Newer versions of Yosys place a case's label at the end of the arm before it.
            .filter(|(start, end)| start != end)
            .filter_map(|(start, _)| start.split('.').next()?.parse::<usize>().ok())
            .filter_map(|line| verilog.lines().nth(line.checked_sub(1)?).map(str::trim))
            .find(is_logic);
        let (port, control) = (one("-port"), one("-ctrlbit"));
        let change = match one("-mode") {
            "const0" => "stuck at 0".to_owned(),
            "const1" => "stuck at 1".to_owned(),
            "cnot0" => format!("inverted while {port}[{control}] is 0"),
            "cnot1" => format!("inverted while {port}[{control}] is 1"),
            _ => "inverted".to_owned(),
        };
        Self {
            number,
            change: format!("{port}[{}] of {kind} {change}", one("-portbit")),
            part: instance(one("-cell"))
                .or_else(|| one("-module").strip_prefix("core__hw_").map(str::to_owned)),
            signal: all("-wire").next().map(|wire| format!("{wire}[{}]", one("-wirebit"))),
            source: source.map(str::to_owned),
        }
    }
}

fn instance(cell: &str) -> Option<String> {
    let (path, _) = cell.strip_prefix("$flatten")?.split_once(".$")?;
    Some(path.replace('\\', ""))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_command_is_traced_to_its_line() {
        let command = r"mutate -ctrl fault 16 2 -mode const0 -module core -cell $flatten\tree.$or$core.v:3$117 -port Y -portbit 0 -wire tree.y -wirebit 4 -src core.v:4.6-4.6 -src core.v:1.1-1.9 -src core.v:2.3-2.9 -src core.v:3.3-3.9";
        let mutation = Mutation::parse(
            2,
            command,
            "  wire y;\n  core_tree tree (\n  assign y = a | b;\n  end\n",
        );
        assert_eq!(mutation.change, "Y[0] of or stuck at 0");
        assert_eq!(mutation.part.as_deref(), Some("tree"));
        assert_eq!(mutation.signal.as_deref(), Some("tree.y[4]"));
        assert_eq!(mutation.source.as_deref(), Some("assign y = a | b;"));
    }
}
