//! The table as Rust constants.

use crate::{
    Register,
    table::{CORES, MAGIC, TABLE},
};

/// The module `registers` of the `no_std` driver, which cannot depend on this crate.
pub fn rust_constants() -> String {
    let mut text = "//! Byte offsets and field masks. `make registers` writes this file from the register table.\n\n".to_owned();
    let mut constant = |about: &str, name: &str, kind: &str, value: u32| {
        text += &format!("/// {about}\npub const {name}: {kind} = {value:#x};\n");
    };
    for register @ Register { name, offset, about, .. } in TABLE {
        constant(about, name, "usize", *offset);
        for field in register.parts() {
            constant(field.about, &format!("{name}_{}", field.name), "u32", field.mask());
        }
    }
    constant("What [`ID`] holds.", "ID_VALUE", "u32", MAGIC);
    for (code, core) in (0..).zip(CORES) {
        let name = format!("CORE_{}", core.to_string().to_uppercase());
        constant(&format!("[`CONFIG_CORE`] for {core}."), &name, "u32", code);
    }
    text
}
