//! The thesis's three compactions, which all move the whole heap towards offset 0.

use std::collections::VecDeque;

use super::{Layout, Plan, Tenant};

/// Which of the blocks that fit a hole goes into it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Filler {
    Nearest,
    Farthest,
}

fn offset(tenant: &Tenant) -> u64 {
    tenant.block.extent.offset
}

/// Fills each free buddy block, lowest first, with blocks from above it that are no larger.
pub(super) fn fill_holes(layout: &Layout, filler: Filler) -> Plan {
    // For each level, the blocks above the cursor, lowest first.
    let mut ahead = vec![VecDeque::new(); layout.heap_units.ilog2() as usize + 1];
    for tenant in layout.tenants() {
        ahead[tenant.block.extent.units.ilog2() as usize].push_back(tenant);
    }
    let (mut plan, mut cursor) = (Plan::new(), 0);
    while let Some(next) = ahead.iter().filter_map(VecDeque::front).map(offset).min() {
        let (tenant, hole_units) = if next == cursor {
            (take(&mut ahead, Filler::Nearest), 0)
        } else {
            let level = (next - cursor).ilog2().min(cursor.trailing_zeros());
            (take(&mut ahead[..=level as usize], filler), 1 << level)
        };
        plan.extend(tenant.filter(|_| next != cursor).map(|tenant| (tenant, cursor)));
        cursor += tenant.map_or(hole_units, |tenant| tenant.block.extent.units);
    }
    plan
}

fn take(levels: &mut [VecDeque<Tenant>], filler: Filler) -> Option<Tenant> {
    let stocked = levels.iter_mut().filter(|blocks| !blocks.is_empty());
    match filler {
        Filler::Nearest => stocked.min_by_key(|blocks| blocks.front().map(offset))?.pop_front(),
        Filler::Farthest => stocked.max_by_key(|blocks| blocks.back().map(offset))?.pop_back(),
    }
}

/// Moves each block down to the end of the one before, or with `aligned`, as near as it may start.
pub(super) fn slide(layout: &Layout, aligned: bool) -> Plan {
    let mut cursor: u64 = 0;
    let slid = layout.tenants().map(|tenant| {
        let units = tenant.block.extent.units;
        let target = cursor.next_multiple_of(if aligned { units.next_power_of_two() } else { 1 });
        cursor = target + units;
        (tenant, target)
    });
    slid.filter(|(tenant, target)| offset(tenant) != *target).collect()
}
