//! The table as Rust constants.

use hwalloc_spec::{Config, Op, cores, describe};

use crate::{
    CUSTOM_0, Function, Register, register,
    table::{IDS, TABLE},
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
    constant("What [`ID`] holds if [`CONFIG_CORE_HIGH`] is 0.", "ID_VALUE", "u32", IDS[0]);
    constant("What it holds otherwise.", "ID_VALUE_2", "u32", IDS[1]);
    constant("The opcode of the instructions.", "OPCODE", "u32", CUSTOM_0);
    for function in Function::ALL {
        let name = format!("FUNCTION_{function:?}").to_uppercase();
        constant("A `funct3` of the instructions.", &name, "u32", function as u32);
    }
    for op in [Op::Alloc, Op::Free] {
        let name = format!("OP_{op:?}").to_uppercase();
        constant("A `funct7` of the instructions.", &name, "u32", op.code());
    }
    let mut implied = Vec::new();
    for core in cores() {
        let name = format!("CORE_{}", core.to_string().to_uppercase());
        constant(&format!("The code of {core} in [`CONFIG`]."), &name, "u32", describe(core).code);
        let plain = Config::builder(core).build().expect("the defaults are valid");
        let value = |name| register(name).constant(&plain).expect("a constant");
        if value("ID") == IDS[0] {
            implied.push(format!("{:#x}", value("FEATURES")));
        }
    }
    text += &format!(
        "/// [`FEATURES`] by [`CONFIG_CORE`], as a core whose ID is [`ID_VALUE`] may lack that register.\n\
         pub(crate) const IMPLIED_FEATURES: [u32; {}] = [{}];\n",
        implied.len(),
        implied.join(", ")
    );
    text
}
