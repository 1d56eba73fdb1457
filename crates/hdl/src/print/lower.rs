//! From rust-hdl's syntax tree to sized statements.

use std::collections::BTreeMap;

use rust_hdl::prelude::ast::{
    VerilogBlockOrConditional as Else, VerilogExpression as Ast, VerilogMatch, VerilogOp as Op,
    VerilogOpUnary as Unary, VerilogStatement as AstStatement,
};

use super::{
    expr::{Expr, Kind, Named},
    hierarchy::{Field, Node, Role},
    statement::Statement,
};

/// What a name in a kernel stands for, or what an expression comes to.
#[derive(Clone)]
enum Term {
    /// A literal, a `Param` or a loop index, which Rust computes with as `usize` or `bool`.
    Number(u64),
    Circuit(Expr),
}

impl Term {
    fn expr(self) -> Expr {
        match self {
            Self::Number(value) => Expr::literal(value, (value | 1).ilog2() as usize + 1),
            Self::Circuit(expr) => expr,
        }
    }

    fn number(self) -> usize {
        let Self::Number(value) = self else { unreachable!("a bit's index must be a constant") };
        value as usize
    }
}

struct Scope(BTreeMap<String, Term>);

/// Lowers the kernel of `node`.
pub fn kernel(node: &Node, block: &[AstStatement]) -> Vec<Statement> {
    let mut scope = Scope(BTreeMap::new());
    for field in &node.fields {
        scope.declare(&field.name, field);
    }
    for child in &node.children {
        for port in child.ports() {
            scope.declare(&format!("{}_{}", child.instance, port.name), port);
        }
    }
    scope.block(block)
}

/// `State::ReadBuddy` is `STATE_READ_BUDDY`.
fn screaming(variant: &str) -> String {
    let mut name = String::new();
    for letter in variant.chars().filter(|&letter| letter != ':') {
        if letter.is_uppercase() && !name.is_empty() {
            name.push('_');
        }
        name.push(letter.to_ascii_uppercase());
    }
    name
}

impl Scope {
    fn declare(&mut self, name: &str, field: &Field) {
        let width = field.width;
        let value = || u64::from_str_radix(&field.hex, 16).expect("a constant fits 64 bits");
        let circuit = |name, value| Term::Circuit(Named { name, width, value }.into());
        let term = match field.role {
            Role::Param => Term::Number(value()),
            Role::Const => circuit(name.to_uppercase(), Some(value())),
            _ => circuit(name.to_owned(), None),
        };
        assert!(self.0.insert(name.to_owned(), term).is_none(), "two signals are called {name}");
        for (code, variant) in (0..).zip(&field.variants) {
            self.0.insert(variant.replace("::", "_"), circuit(screaming(variant), Some(code)));
        }
    }

    /// Resolves a path such as `levels[i+1]$head$next`.
    fn lookup(&self, path: &str) -> Term {
        let path: String = path.split_whitespace().collect();
        let mut name = path.strip_suffix("$next").unwrap_or(&path).replace('$', "_");
        while let Some((before, (index, after))) =
            name.split_once('[').and_then(|(before, rest)| Some((before, rest.split_once(']')?)))
        {
            // The part in a `Maybe` has no number.
            let numbered = format!("{before}_{}", self.index(index));
            let is_numbered = self
                .0
                .range(numbered.clone()..)
                .next()
                .is_some_and(|(known, _)| known.starts_with(&numbered));
            name = format!("{}{after}", if is_numbered { &numbered } else { before });
        }
        self.0
            .get(&name)
            .unwrap_or_else(|| unreachable!("a kernel names {name}, which is no signal"))
            .clone()
    }

    fn index(&self, text: &str) -> usize {
        if let Some((left, right)) = text.rsplit_once('+') {
            self.index(left) + self.index(right)
        } else if let Some((left, right)) = text.rsplit_once('-') {
            self.index(left) - self.index(right)
        } else {
            text.parse().unwrap_or_else(|_| self.lookup(text.trim_end_matches("_val()")).number())
        }
    }

    fn block(&mut self, block: &[AstStatement]) -> Vec<Statement> {
        block.iter().flat_map(|statement| self.statement(statement)).collect()
    }

    fn statement(&mut self, statement: &AstStatement) -> Vec<Statement> {
        match statement {
            AstStatement::Assignment(target, value) => vec![self.assignment(target, value)],
            AstStatement::Macro(block) => self.block(block),
            AstStatement::Match(choice) => vec![self.case(choice)],
            AstStatement::If(branch) => {
                let condition = self.expr(&branch.test);
                let known = condition.constant();
                let then = if known == Some(0) { Vec::new() } else { self.block(&branch.then) };
                let otherwise = match &branch.otherwise {
                    Else::Block(block) if known != Some(1) => self.block(block),
                    Else::Conditional(next) if known != Some(1) => self.statement(next),
                    _ => Vec::new(),
                };
                match known {
                    Some(0) => otherwise,
                    Some(_) => then,
                    None if then.is_empty() && otherwise.is_empty() => Vec::new(),
                    None => vec![Statement::If { condition, then, otherwise }],
                }
            }
            AstStatement::Loop(repeat) => (repeat.from.as_usize()..repeat.to.as_usize())
                .flat_map(|index| {
                    self.0.insert(repeat.index.clone(), Term::Number(index as u64));
                    self.block(&repeat.block)
                })
                .collect(),
            other => unreachable!("the printer does not support {other:?}"),
        }
    }

    fn assignment(&self, target: &Ast, value: &Ast) -> Statement {
        let whole = self.expr(target);
        let Kind::Bits { of: target, .. } = whole.kind.clone() else {
            unreachable!("Rust checked the target")
        };
        match value {
            Ast::IndexReplace(old, index, bit) if self.expr(old) == whole => {
                Statement::Assign { target, low: self.term(index).number(), value: self.expr(bit) }
            }
            _ => Statement::Assign { target, low: 0, value: self.expr(value).resized(whole.width) },
        }
    }

    fn case(&mut self, choice: &VerilogMatch) -> Statement {
        let label = |scope: &Self, pattern: &str| {
            (pattern != "default").then(|| scope.lookup(pattern).expr())
        };
        let arms = choice
            .cases
            .iter()
            .map(|arm| (label(self, &arm.condition), self.block(&arm.block)))
            .collect();
        Statement::Case { subject: self.expr(&choice.test), arms }
    }

    fn expr(&self, ast: &Ast) -> Expr {
        self.term(ast).expr()
    }

    fn term(&self, ast: &Ast) -> Term {
        Term::Circuit(match ast {
            Ast::Signal(path) => return self.lookup(path),
            Ast::Literal(literal) => return Term::Number(literal.as_usize() as u64),
            Ast::Paren(inner) => return self.term(inner),
            Ast::Binary(left, operator, right) => {
                return binary(self.term(left), operator, self.term(right));
            }
            Ast::Unary(Unary::Not, inner) => self.expr(inner).inverted(),
            Ast::Unary(Unary::Any, inner) => self.expr(inner).reduced("|"),
            Ast::Index(inner, index) => self.expr(inner).slice(self.term(index).number(), 1),
            other => unreachable!("the printer does not support {other:?}"),
        })
    }
}

fn binary(left: Term, operator: &Op, right: Term) -> Term {
    let symbol = match operator {
        Op::Add => "+",
        Op::Sub => "-",
        Op::Mul => "*",
        Op::LogicalAnd | Op::BitAnd => "&",
        Op::LogicalOr | Op::BitOr => "|",
        Op::BitXor => "^",
        Op::Shl => "<<",
        Op::Shr => ">>",
        Op::Eq => "==",
        Op::Ne => "!=",
        Op::Lt => "<",
        Op::Le => "<=",
        Op::Gt => ">",
        Op::Ge => ">=",
    };
    Term::Circuit(match (left, symbol, right) {
        (Term::Number(left), _, Term::Number(right)) => {
            return Term::Number(fold(left, operator, right));
        }
        (Term::Circuit(value), "<<", Term::Number(places)) => {
            Expr::concat([value, Expr::literal(0, places as usize)])
        }
        (Term::Circuit(value), ">>", Term::Number(places)) => {
            let width = value.width.saturating_sub(places as usize).max(1);
            value.slice(places as usize, width)
        }
        (left, _, right) => left.expr().binary(symbol, right.expr()),
    })
}

fn fold(left: u64, operator: &Op, right: u64) -> u64 {
    match operator {
        Op::Add => left + right,
        Op::Sub => left - right,
        Op::Mul => left * right,
        Op::LogicalAnd | Op::BitAnd => left & right,
        Op::LogicalOr | Op::BitOr => left | right,
        Op::BitXor => left ^ right,
        Op::Shl => left << right,
        Op::Shr => left >> right,
        Op::Eq => (left == right).into(),
        Op::Ne => (left != right).into(),
        Op::Lt => (left < right).into(),
        Op::Le => (left <= right).into(),
        Op::Gt => (left > right).into(),
        Op::Ge => (left >= right).into(),
    }
}
