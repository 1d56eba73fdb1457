//! Splits a kernel into independent processes.
//!
//! As one `always` block, a kernel that both drives a child and reads it would look like a
//! combinational loop, and its defaults would glitch. Apart, most of it is plain `assign`s.

use std::collections::BTreeSet;

use super::statement::Statement;

/// The statements that drive one set of signals, in their order.
pub struct Process {
    pub statements: Vec<Statement>,
    pub targets: BTreeSet<String>,
}

impl Process {
    /// Whether each bit is assigned once and unconditionally.
    pub fn is_continuous(&self) -> bool {
        let mut driven = BTreeSet::new();
        self.statements.iter().all(|statement| match statement {
            Statement::Assign { low, value, .. } => {
                (*low..low + value.width).all(|bit| driven.insert(bit))
            }
            _ => false,
        })
    }
}

pub fn processes(kernel: Vec<Statement>) -> Vec<Process> {
    let statements = fuse_reassignments(kernel);
    let targets: Vec<_> = statements.iter().map(Statement::targets).collect();
    let mut groups: Vec<(BTreeSet<usize>, BTreeSet<String>)> = Vec::new();
    for (index, driven) in targets.iter().enumerate() {
        let mut joined = (BTreeSet::from([index]), driven.clone());
        for (members, names) in groups.extract_if(.., |(_, names)| !names.is_disjoint(driven)) {
            joined.0.extend(members);
            joined.1.extend(names);
        }
        groups.push(joined);
    }
    for (members, own) in &groups {
        for &index in members {
            for name in statements[index].sources().difference(own) {
                let drives = |driven: &BTreeSet<String>| driven.contains(name);
                let half_built =
                    targets[..index].iter().any(drives) && targets[index..].iter().any(drives);
                assert!(!half_built, "{name} is read between two of its assignments");
            }
        }
    }
    groups
        .into_iter()
        .map(|(members, targets)| Process {
            statements: members.iter().map(|&index| statements[index].clone()).collect(),
            targets,
        })
        .collect()
}

/// Turns `x = a; x = x | b;` into `x = a | b;`, and so also drops a default that is never seen.
fn fuse_reassignments(kernel: Vec<Statement>) -> Vec<Statement> {
    let mut fused: Vec<Statement> = Vec::new();
    for mut statement in kernel {
        if let Statement::Assign { target, value, .. } = &mut statement
            && value.width == target.width
            && let Some(last) =
                fused.iter().rposition(|earlier| earlier.targets().contains(&target.name))
            && let Some((_, old)) = fused[last].as_whole_assignment()
            && fused[last..].iter().all(|between| !between.sources().contains(&target.name))
        {
            let mut uses = 0;
            value.reads(&mut |named, _| uses += usize::from(named.name == target.name));
            if uses <= 1 {
                *value = value.clone().substitute(&target.name, old);
                fused.remove(last);
            }
        }
        fused.push(statement);
    }
    fused
}
