//! Statements, with loops unrolled and parameters folded.

use std::{collections::BTreeSet, ops::Range};

use super::expr::{Expr, Named};

#[derive(Clone, Debug)]
pub enum Statement {
    /// Drives `value.width` bits of `target`, from bit `low` up.
    Assign {
        target: Named,
        low: usize,
        value: Expr,
    },
    If {
        condition: Expr,
        then: Vec<Statement>,
        otherwise: Vec<Statement>,
    },
    /// An arm without a label is the default.
    Case {
        subject: Expr,
        arms: Vec<(Option<Expr>, Vec<Statement>)>,
    },
}

impl Statement {
    /// Calls `visit` on this statement and every one inside it.
    fn walk(&self, visit: &mut dyn FnMut(&Statement)) {
        visit(self);
        match self {
            Self::Assign { .. } => {}
            Self::If { then, otherwise, .. } => {
                then.iter().chain(otherwise).for_each(|inner| inner.walk(visit))
            }
            Self::Case { arms, .. } => {
                arms.iter().flat_map(|(_, body)| body).for_each(|inner| inner.walk(visit))
            }
        }
    }

    pub fn reads(&self, visit: &mut dyn FnMut(&Named, Range<usize>)) {
        self.walk(&mut |statement| match statement {
            Self::Assign { value: expr, .. } | Self::If { condition: expr, .. } => {
                expr.reads(visit)
            }
            Self::Case { subject, arms } => {
                subject.reads(visit);
                arms.iter()
                    .filter_map(|(label, _)| label.as_ref())
                    .for_each(|label| label.reads(visit));
            }
        });
    }

    pub fn sources(&self) -> BTreeSet<String> {
        let mut names = BTreeSet::new();
        self.reads(&mut |named, _| names.extend([named.name.clone()]));
        names
    }

    pub fn targets(&self) -> BTreeSet<String> {
        let mut names = BTreeSet::new();
        self.walk(&mut |statement| {
            if let Self::Assign { target, .. } = statement {
                names.insert(target.name.clone());
            }
        });
        names
    }

    /// The target's name and its value, if this assigns a whole signal unconditionally.
    pub fn as_whole_assignment(&self) -> Option<(&str, &Expr)> {
        match self {
            Self::Assign { target, value, .. } if value.width == target.width => {
                Some((&target.name, value))
            }
            _ => None,
        }
    }
}
