//! From rust-hdl's syntax tree to sized statements.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    expr::{Expr, Kind, Named},
    name::snake_case,
    statement::Statement,
};
use crate::kit::{
    Field, Node, Role,
    ast::{
        Connection, Verilog, VerilogBlockOrConditional as Else, VerilogExpression as Ast,
        VerilogMatch, VerilogOp as Op, VerilogOpUnary as Unary, VerilogStatement as AstStatement,
    },
    indexed,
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

#[derive(Default)]
struct Scope {
    terms: BTreeMap<String, Term>,
    /// The signals that the kernel drives.
    targets: BTreeSet<String>,
}

/// Lowers the kernel of `node`, after a statement for each register that keeps its value.
pub fn kernel(node: &Node) -> Vec<Statement> {
    let Verilog::Combinatorial(block) = &node.kernel else { return Vec::new() };
    let mut scope = Scope::default();
    let mut statements = Vec::new();
    for field in &node.fields {
        if let Role::Register { .. } = field.role {
            let [d, q] = ["d", "q"].map(|pin| format!("{}_{pin}", field.name));
            scope.declare(&d, field, true);
            scope.declare(&q, field, false);
            statements.extend(scope.assignment(&Ast::Signal(d), &Ast::Signal(q)));
        } else {
            scope.declare(&field.name, field, matches!(field.role, Role::Output | Role::Local));
        }
    }
    for child in &node.children {
        for port in child.ports() {
            scope.declare(&child.wire(port), port, port.role == Role::Input);
        }
    }
    statements.extend(scope.block(block));
    statements
}

/// The `localparam` for a variant of `field`: `State::ReadBuddy` is `STATE_READ_BUDDY`.
pub fn variant(field: &Field, code: u64) -> Option<Named> {
    let (path, _) = field.variants.get(code as usize)?;
    let name = snake_case(&path.replace("::", "")).to_uppercase();
    Some(Named { name, width: field.width, value: Some(code) })
}

impl Scope {
    fn declare(&mut self, name: &str, field: &Field, is_target: bool) {
        let circuit = |name, value| Term::Circuit(Named { name, width: field.width, value }.into());
        let term = match field.role {
            Role::Param => Term::Number(field.number()),
            _ if field.width == 0 => Term::Number(0),
            Role::Const => circuit(name.to_uppercase(), Some(field.number())),
            _ => circuit(name.to_owned(), None),
        };
        assert!(
            self.terms.insert(name.to_owned(), term).is_none(),
            "two signals are called {name}"
        );
        self.targets.extend(is_target.then(|| name.to_owned()));
        for (code, (path, _)) in (0..).zip(field.variants) {
            let constant = variant(field, code).expect("it is one of the variants");
            self.terms.insert(path.replace("::", "_"), Term::Circuit(constant.into()));
        }
    }

    /// The name for a path such as `levels[i+1]$head$next`.
    fn resolve(&self, path: &str) -> String {
        let path: String = path.split_whitespace().collect();
        let path = path.strip_prefix("pins$").unwrap_or(&path).replace("$pins$", "$");
        let path = path.replace("alarm$", "");
        let mut name = path.strip_suffix("$next").unwrap_or(&path).replace('$', "_");
        while let Some((before, (index, after))) =
            name.split_once('[').and_then(|(before, rest)| Some((before, rest.split_once(']')?)))
        {
            name = indexed(before, self.index(index)) + after;
        }
        name
    }

    fn lookup(&self, path: &str) -> Term {
        let name = self.resolve(path);
        self.terms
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
            AstStatement::Assignment(target, value) => {
                Vec::from_iter(self.assignment(target, value))
            }
            AstStatement::Link(pairs) => pairs.iter().filter_map(|pair| self.link(pair)).collect(),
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
            AstStatement::Loop(repeat) => (repeat.from.0..repeat.to.0)
                .flat_map(|index| {
                    self.terms.insert(repeat.index.clone(), Term::Number(index));
                    self.block(&repeat.block)
                })
                .collect(),
        }
    }

    fn link(&self, pair: &Connection) -> Option<Statement> {
        let [one, other] = pair.each_ref().map(|path| self.resolve(path));
        let (target, source) =
            if self.targets.contains(&one) { (one, other) } else { (other, one) };
        assert!(!self.targets.contains(&source), "nothing drives {source} or {target}");
        self.assignment(&Ast::Signal(target), &Ast::Signal(source))
    }

    /// `None` if the target is a flag that this configuration lacks.
    fn assignment(&self, target: &Ast, value: &Ast) -> Option<Statement> {
        let Term::Circuit(whole) = self.term(target) else { return None };
        let Kind::Bits { of: target, .. } = whole.kind.clone() else {
            unreachable!("Rust checked the target")
        };
        assert!(self.targets.contains(&target.name), "{} has another driver", target.name);
        Some(match value {
            Ast::IndexReplace(old, index, bit) if self.expr(old) == whole => {
                Statement::Assign { target, low: self.term(index).number(), value: self.expr(bit) }
            }
            _ => Statement::Assign { target, low: 0, value: self.expr(value).resized(whole.width) },
        })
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
            Ast::Literal(literal) => return Term::Number(literal.0),
            Ast::Paren(inner) => return self.term(inner),
            Ast::Binary(left, operator, right) => {
                let left = self.term(left);
                // As in Rust, so that the right side may name what this configuration lacks.
                return match (operator, left.clone().expr().constant()) {
                    (Op::LogicalAnd, Some(0)) | (Op::LogicalOr, Some(1)) => left,
                    _ => binary(left, operator, self.term(right)),
                };
            }
            Ast::Unary(Unary::Not, inner) => self.expr(inner).inverted(),
            Ast::Unary(Unary::Any, inner) => self.expr(inner).reduced("|"),
            Ast::Index(inner, index) => self.expr(inner).slice(self.term(index).number(), 1),
            Ast::IndexReplace(..) => unreachable!("a bit is replaced only in its own signal"),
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
