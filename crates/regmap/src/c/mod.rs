//! The C header and the driver.

use hwalloc_spec::{Config, Op, cores};

use crate::{Access, CUSTOM_0, Function, Reach, Register, banner, register, registers};

/// The driver's source is one file for users, and these here. Each needs only those before it.
const SOURCE: [&str; 13] = [
    include_str!("settings.c"),
    include_str!("blocks.c"),
    include_str!("range.c"),
    include_str!("shifts.c"),
    include_str!("garbage.c"),
    include_str!("pools.c"),
    include_str!("next.c"),
    include_str!("calls.c"),
    include_str!("inspect.c"),
    include_str!("retain.c"),
    include_str!("collector.c"),
    include_str!("standard.c"),
    include_str!("freertos.c"),
];

/// A module's name that would keep its driver from compiling.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("--name {0} cannot have a driver: {1}")]
pub struct CNameError(String, &'static str);

/// Refuses a name that C, or a header that the driver needs, has already.
pub fn check_c_name(name: &str) -> Result<(), CNameError> {
    // The driver's own includes, and what those include in glibc, newlib and picolibc.
    const HEADERS: [&str; 7] =
        ["stdbool", "stddef", "stdint", "features", "newlib", "picolibc", "_newlib_version"];
    let cause = if HEADERS.iter().any(|header| header.eq_ignore_ascii_case(name)) {
        "its header would hide the C library's"
    } else if name.starts_with("__") {
        "C keeps names that start with two underscores for the compiler"
    } else {
        return Ok(());
    };
    Err(CNameError(name.to_owned(), cause))
}

/// The files of the driver for the module `name`, each as its name and its text.
///
/// `name` must be a C identifier. `command` is the one that makes the files, for their first line.
pub fn c_driver(config: &Config, reach: Reach, name: &str, command: &str) -> [(String, String); 3] {
    let inline = if reach == Reach::Memory { "" } else { include_str!("instructions.h") };
    let upper = name.to_uppercase();
    [
        ("_regs.h", header(config, reach).as_str()),
        (".h", &include_str!("driver.h").replace("<INSTRUCTIONS>", inline)),
        (".c", &SOURCE.join("\n")),
    ]
    .map(|(suffix, template)| {
        // In this order, no name can be taken for a placeholder.
        let body = template.replace("PREFIX_", &format!("{upper}_"));
        let body = body.replace("prefix_", &format!("{name}_")).replace("<NAME>", name);
        (format!("{name}{suffix}"), banner(command) + &body)
    })
}

fn define(name: &str, value: impl std::fmt::Display) -> String {
    format!("#define PREFIX_{name} {value}\n")
}

fn instructions(config: &Config, reach: Reach) -> String {
    let mut text = define("BY_INSTRUCTIONS", u8::from(reach != Reach::Memory));
    if reach == Reach::Memory {
        return text;
    }
    text += "\n// An instruction's opcode, its funct3 and its funct7.\n";
    text += &define("ON_CFU", u8::from(reach == Reach::Cfu));
    text += &define("OPCODE", format_args!("{CUSTOM_0:#04x}"));
    for function in Function::ALL {
        text += &define(&format!("FUNCTION_{function:?}").to_uppercase(), function as u8);
    }
    let code = |op: Op| define(&format!("OP_{op:?}").to_uppercase(), op.code());
    text + &String::from_iter(config.requests().map(code))
}

fn header(config: &Config, reach: Reach) -> String {
    let cores = cores().map(|core| {
        define(&format!("IS_{}", core.to_string().to_uppercase()), u8::from(core == config.core()))
    });
    let features = register("FEATURES").parts().map(|feature| {
        define(&format!("FEATURE_{}", feature.name), feature.constant(config).expect("a constant"))
    });
    let geometry = [
        define("BASE", format_args!("{:#x}u", config.base())),
        define("HEAP_SIZE", format_args!("{}u", config.heap())),
        define("MIN_BLOCK", format_args!("{}u", config.min_block())),
        define("HEADER", format_args!("{}u", config.header())),
        define("COUNT_BITS", config.count_bits()),
    ];
    let pools = config.pools().map(|pools| {
        let list = |part: fn((u32, u32)) -> u32| {
            Vec::from_iter(pools.iter().map(|pool| format!("{}u", part(pool)))).join(", ")
        };
        define("POOL_COUNT", pools.iter().len())
            + &define("POOL_SIZES", list(|pool| pool.0))
            + &define("POOL_BLOCKS", list(|pool| pool.1))
            + &define("POOL_ALIGNMENT", format_args!("{}u", pools.alignment()))
    });
    let offsets: String = registers(config).map(|each| definitions(each, config)).collect();
    format!(
        "#ifndef PREFIX_REGS_H\n#define PREFIX_REGS_H\n\n\
         // The core, as it was generated.\n{}{}{offsets}\n#endif\n",
        cores.chain(features).collect::<String>(),
        geometry.concat() + &pools.unwrap_or_default() + &instructions(config, reach)
    )
}

fn definitions(register: &Register, config: &Config) -> String {
    let Register { name, offset, about, .. } = register;
    let access = if register.access == Access::Read { "Read" } else { "Write" };
    let mut text = format!("\n// {access}: {about}\n");
    text += &define(&format!("REG_{name}"), format_args!("{offset:#04x}u"));
    if let Some(value) = register.constant(config) {
        text += &define(&format!("{name}_VALUE"), format_args!("{value:#x}u"));
    }
    for field in register.parts() {
        let stem = format!("{name}_{}", field.name);
        text += &define(
            &format!("{stem}_MASK"),
            format_args!("{:#x}u // {}", field.mask(), field.about),
        );
        text += &define(&format!("{stem}_SHIFT"), field.low);
    }
    text
}
