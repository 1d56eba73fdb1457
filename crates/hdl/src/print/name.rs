//! Verilog identifiers.

use std::{fmt, str::FromStr};

/// The reserved words of SystemVerilog-2017, as many tools read a `.v` file in that language.
const RESERVED: &str = "accept_on alias always always_comb always_ff always_latch and assert assign \
    assume automatic before begin bind bins binsof bit break buf bufif0 bufif1 byte case casex casez \
    cell chandle checker class clocking cmos config const constraint context continue cover covergroup \
    coverpoint cross deassign default defparam design disable dist do edge else end endcase endchecker \
    endclass endclocking endconfig endfunction endgenerate endgroup endinterface endmodule endpackage \
    endprimitive endprogram endproperty endsequence endspecify endtable endtask enum event eventually \
    expect export extends extern final first_match for force foreach forever fork forkjoin function \
    generate genvar global highz0 highz1 if iff ifnone ignore_bins illegal_bins implements implies \
    import incdir include initial inout input inside instance int integer interconnect interface \
    intersect join join_any join_none large let liblist library local localparam logic longint \
    macromodule matches medium modport module nand negedge nettype new nexttime nmos nor \
    noshowcancelled not notif0 notif1 null or output package packed parameter pmos posedge primitive \
    priority program property protected pull0 pull1 pulldown pullup pulsestyle_ondetect \
    pulsestyle_onevent pure rand randc randcase randsequence rcmos real realtime ref reg reject_on \
    release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1 s_always s_eventually \
    s_nexttime s_until s_until_with scalared sequence shortint shortreal showcancelled signed small \
    soft solve specify specparam static string strong strong0 strong1 struct super supply0 supply1 \
    sync_accept_on sync_reject_on table tagged task this throughout time timeprecision timeunit tran \
    tranif0 tranif1 tri tri0 tri1 triand trior trireg type typedef union unique unique0 unsigned until \
    until_with untyped use uwire var vectored virtual void wait wait_order wand weak weak0 weak1 while \
    wildcard wire with within wor xnor xor";

/// Icarus's own keywords.
const EXTENSIONS: [&str; 3] = ["bool", "wone", "wreal"];

/// What stands between the top module's name and the rest of another's. No name may hold it, so the
/// modules of two cores differ if their names do.
pub const SEPARATOR: &str = "__hw_";

/// Leaves room for a submodule's suffix in the names of files that tools derive from it.
const LONGEST: usize = 64;

pub(super) fn is_reserved(word: &str) -> bool {
    RESERVED.split_ascii_whitespace().chain(EXTENSIONS).any(|reserved| reserved == word)
}

/// `FastFind` is `fast_find`.
pub fn snake_case(camel: &str) -> String {
    let mut name = String::new();
    for letter in camel.chars() {
        if letter.is_uppercase() && !name.is_empty() {
            name.push('_');
        }
        name.push(letter.to_ascii_lowercase());
    }
    name
}

/// A top module's name: a plain identifier, safe in Verilog, C, scripts and file names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ModuleName(String);

/// Text that cannot name a module.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NameError {
    /// It has other characters, or too many.
    #[error(
        "a module's name is up to {LONGEST} ASCII letters, digits and underscores, and starts with no digit"
    )]
    NotAnIdentifier,
    /// It is a keyword.
    #[error("that is a reserved word in Verilog, SystemVerilog or Icarus")]
    Reserved,
    /// It could be that of a module inside another core.
    #[error("`{SEPARATOR}` is kept for the modules inside a core")]
    Separator,
}

impl FromStr for ModuleName {
    type Err = NameError;

    fn from_str(name: &str) -> Result<Self, NameError> {
        let plain = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        if !plain
            || name.len() > LONGEST
            || name.bytes().next().is_none_or(|first| first.is_ascii_digit())
        {
            Err(NameError::NotAnIdentifier)
        } else if is_reserved(name) {
            Err(NameError::Reserved)
        } else if name.contains(SEPARATOR) {
            Err(NameError::Separator)
        } else {
            Ok(Self(name.to_owned()))
        }
    }
}

impl ModuleName {
    /// `hwalloc_obs` for `obs`, and so on.
    pub fn default_for(core: impl Into<hwalloc_spec::Core>) -> Self {
        Self(format!("hwalloc_{}", core.into()))
    }

    /// The name itself.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for ModuleName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
