//! Expressions and statements as Verilog text.

use std::fmt;

use super::{
    expr::{Expr, Kind, Named},
    statement::Statement,
};

const LINE_WIDTH: usize = 100;

/// `[7:0] `, or nothing for one bit.
pub fn range(width: usize) -> String {
    if width == 1 { String::new() } else { format!("[{}:0] ", width - 1) }
}

pub fn select(of: &Named, low: usize, width: usize) -> String {
    match width {
        _ if width == of.width => of.name.clone(),
        1 => format!("{}[{low}]", of.name),
        _ => format!("{}[{}:{low}]", of.name, low + width - 1),
    }
}

/// An operand, in parentheses unless no reader could mistake its extent.
fn operand(expr: &Expr) -> String {
    match expr.kind {
        Kind::Binary(..) | Kind::Reduce(..) => format!("({expr})"),
        _ => expr.to_string(),
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.width;
        match &self.kind {
            Kind::Literal(value) if width == 1 => write!(f, "1'b{value}"),
            Kind::Literal(value @ ..100) => write!(f, "{width}'d{value}"),
            Kind::Literal(value) => write!(f, "{width}'h{value:x}"),
            Kind::Bits { of, low } => f.write_str(&select(of, *low, width)),
            Kind::Not(inner) => {
                write!(f, "{}{}", if width == 1 { "!" } else { "~" }, operand(inner))
            }
            Kind::Reduce(operator, inner) if matches!(inner.kind, Kind::Not(_)) => {
                write!(f, "{operator}({inner})")
            }
            Kind::Reduce(operator, inner) => write!(f, "{operator}{}", operand(inner)),
            Kind::Binary(left, operator, right) => {
                let chained = matches!(left.kind, Kind::Binary(_, inner @ ("&" | "|"), _) if inner == *operator);
                let left = if chained { left.to_string() } else { operand(left) };
                write!(f, "{left} {operator} {}", operand(right))
            }
            Kind::Concat(parts) => write!(
                f,
                "{{{}}}",
                parts.iter().map(Expr::to_string).collect::<Vec<_>>().join(", ")
            ),
        }
    }
}

/// A module's text, built line by line.
#[derive(Default)]
pub struct Lines(pub String);

impl Lines {
    /// Adds a line, folded at spaces if it is too long.
    pub fn line(&mut self, depth: usize, text: impl AsRef<str>) {
        let mut indent = 2 * depth;
        let mut rest = text.as_ref();
        while indent + rest.len() > LINE_WIDTH
            && let Some(space) = rest[..LINE_WIDTH.saturating_sub(indent)].rfind(' ')
        {
            self.0 += &format!("{:indent$}{}\n", "", &rest[..space]);
            (indent, rest) = (2 * depth + 4, &rest[space + 1..]);
        }
        self.0 += &format!("{:indent$}{rest}\n", "");
    }

    /// Adds lines separated by commas.
    pub fn list(&mut self, depth: usize, items: impl Iterator<Item = String>) {
        let mut items = items.peekable();
        while let Some(item) = items.next() {
            self.line(depth, item + if items.peek().is_some() { "," } else { "" });
        }
    }

    /// Ends a paragraph, if one is under way.
    pub fn gap(&mut self) {
        if !self.0.ends_with("\n\n") && !self.0.ends_with("\n);\n") {
            self.0.push('\n');
        }
    }

    pub fn statement(&mut self, depth: usize, lead: &str, statement: &Statement) {
        match statement {
            Statement::Assign { target, low, value } => {
                self.line(depth, format!("{lead}{} = {value};", select(target, *low, value.width)))
            }
            Statement::If { condition, then, otherwise } => {
                self.body(depth, &format!("{lead}if ({condition}) "), then);
                match otherwise.as_slice() {
                    [] => {}
                    [next @ Statement::If { .. }] => self.statement(depth, "else ", next),
                    _ => self.body(depth, "else ", otherwise),
                }
            }
            Statement::Case { subject, arms } => {
                self.line(depth, format!("case ({subject})"));
                for (label, body) in arms {
                    self.body(
                        depth + 1,
                        &label.as_ref().map_or("default: ".into(), |label| format!("{label}: ")),
                        body,
                    );
                }
                if arms.iter().all(|(label, _)| label.is_some()) {
                    self.line(depth + 1, "default: ;");
                }
                self.line(depth, "endcase");
            }
        }
    }

    pub fn body(&mut self, depth: usize, lead: &str, statements: &[Statement]) {
        match statements {
            [] => self.line(depth, format!("{lead};")),
            [only @ Statement::Assign { .. }] => self.statement(depth, lead, only),
            _ => {
                self.line(depth, format!("{lead}begin"));
                statements.iter().for_each(|statement| self.statement(depth + 1, "", statement));
                self.line(depth, "end");
            }
        }
    }
}
