//! The table as a page of the manual.

use crate::{Access, Register, Wait, table::TABLE};

/// The text of `docs/registers.md`.
pub fn manual() -> String {
    let summary: String = TABLE.iter().map(row).collect();
    let fields: String = TABLE.iter().flat_map(field_rows).collect();
    include_str!("manual.md").replace("{registers}\n", &summary).replace("{fields}\n", &fields)
}

fn row(register: &Register) -> String {
    let Register { name, offset, about, .. } = register;
    let access = if register.access == Access::Read { "read" } else { "write" };
    let wait = match register.wait {
        Wait::Never => "nothing",
        Wait::Answer => "answer",
        Wait::Idle => "idle",
    };
    let only = register.only.map(|core| format!("`{core}` only. ")).unwrap_or_default();
    format!("| `{offset:#04x}` | `{name}` | {access} | {wait} | {only}{about} |\n")
}

fn field_rows(register: &Register) -> impl Iterator<Item = String> {
    register.parts().map(|field| {
        let low = field.low;
        let bits =
            if field.width == 1 { low.to_string() } else { format!("{}:{low}", field.high()) };
        format!("| `{}` | {bits} | `{}` | {} |\n", register.name, field.name, field.about)
    })
}
