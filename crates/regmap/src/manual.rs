//! The table as a page of the manual.

use hwalloc_spec::{cores, describe};

use crate::{Access, Register, Wait, table::TABLE};

/// The text of `docs/reference/registers.md`.
pub fn manual() -> String {
    let summary: String = TABLE.iter().map(row).collect();
    let fields: String = TABLE.iter().flat_map(field_rows).collect();
    let codes: Vec<_> = cores().map(|core| format!("{} `{core}`", describe(core).code)).collect();
    include_str!("manual.md")
        .replace("{registers}\n", &summary)
        .replace("{fields}\n", &fields)
        .replace("{codes}", &codes.join(", "))
}

fn row(register: &Register) -> String {
    let Register { name, offset, about, .. } = register;
    let access = if register.access == Access::Read { "read" } else { "write" };
    let wait = match register.wait {
        Wait::Never => "nothing",
        Wait::Answer => "answer",
        Wait::Idle => "idle",
    };
    let only = register
        .needs
        .map(|needs| format!("Only with `FEATURES.{}`. ", needs.0))
        .unwrap_or_default();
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
