//! The syntax tree that rust-hdl's `#[hdl_gen]` builds of a kernel, under the names that it expects.
//!
//! Only what the printer supports is here, so a kernel that uses anything else does not compile.

pub type Block = Vec<VerilogStatement>;

/// What a module does.
#[derive(Default)]
pub enum Verilog {
    #[default]
    Empty,
    Combinatorial(Block),
    /// A primitive's text.
    Custom(String),
}

pub enum VerilogStatement {
    /// The target, and its value.
    Assignment(VerilogExpression, VerilogExpression),
    If(VerilogConditional),
    Match(VerilogMatch),
    Loop(VerilogLoop),
    Link(Vec<Connection>),
}

pub struct VerilogConditional {
    pub test: VerilogExpression,
    pub then: Block,
    pub otherwise: VerilogBlockOrConditional,
}

/// What follows an `else`.
pub enum VerilogBlockOrConditional {
    None,
    Block(Block),
    Conditional(Box<VerilogStatement>),
}

pub struct VerilogMatch {
    pub test: VerilogExpression,
    pub cases: Vec<VerilogCase>,
}

pub struct VerilogCase {
    /// The pattern's path, or `default`.
    pub condition: String,
    pub block: Block,
}

/// `for index in from..to`.
pub struct VerilogLoop {
    pub index: String,
    pub from: Number,
    pub to: Number,
    pub block: Block,
}

/// The paths of two pins, of which either may drive the other.
pub type Connection = [String; 2];

pub enum VerilogExpression {
    /// A path such as `levels[i+1]$head$next`.
    Signal(String),
    Literal(Number),
    Paren(Box<Self>),
    Unary(VerilogOpUnary, Box<Self>),
    Binary(Box<Self>, VerilogOp, Box<Self>),
    /// A value, and the index of a bit in it.
    Index(Box<Self>, Box<Self>),
    /// A value, the index of a bit in it, and what replaces that bit.
    IndexReplace(Box<Self>, Box<Self>, Box<Self>),
}

pub enum VerilogOpUnary {
    Not,
    /// Whether any bit is set.
    Any,
}

pub enum VerilogOp {
    Add,
    Sub,
    Mul,
    LogicalAnd,
    LogicalOr,
    BitAnd,
    BitOr,
    BitXor,
    Shl,
    Shr,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

/// A literal, or a loop's bound.
#[derive(Clone, Copy)]
pub struct Number(pub u64);

macro_rules! number_from {
    ($($type:ty),+) => {$(
        impl From<$type> for Number {
            fn from(value: $type) -> Self {
                Self(value as u64)
            }
        }
    )+};
}

// A literal without a suffix arrives as an `i32`, and never with its sign.
number_from!(bool, i32, u32, u64, usize);
