//! The macros that declare modules, ports and states. Their doc comments reach the Verilog.

/// Declares a module and its `new`. Each field stands once, under a doc comment:
///
/// | field | is built as |
/// |---|---|
/// | `found: Out<bool>,` | its default |
/// | `fits: In[levels],` | `In::new(levels)`; likewise a `Param`, a `Const` or a child |
/// | `rows: Vec<Local> = expression,` | the expression |
/// | `state: Reg<State> => State::Boot,` | any of these, with a value on reset |
///
/// `let` lines may come first. The ports of a field called `pins` get no prefix.
macro_rules! module {
    ($(#[doc = $about:literal])+ $vis:vis struct $name:ident $($rest:tt)+) => {
        fields! { $(#[doc = $about])+ $vis struct $name $($rest)+ }

        impl Part for $name {
            #[inline]
            fn settle(&mut self) -> bool {
                self.hold_fields();
                self.update();
                self.settle_fields()
            }

            #[inline]
            fn edge(&mut self, edge: &mut Edge) {
                self.edge_fields(edge);
            }

            fn power_up(&mut self, garbage: &mut Garbage) {
                self.power_up_fields(garbage);
            }

            fn outline(&self, name: &str, purpose: &'static str, parent: &mut Node) {
                let about = concat!($($about, "\n"),+);
                let mut node = Node::new(name, purpose, stringify!($name), about, self.hdl());
                self.outline_fields(&mut node);
                parent.children.push(node);
            }
        }
    };
}

/// Declares pins that travel together, as [`module!`] does a module. `req.valid` becomes `req_valid`.
///
/// `Port::link(&mut own, &mut child's)` passes a port through, and `Port::join` connects two
/// children's, of which one is `flipped`.
macro_rules! port {
    ($(#[doc = $about:literal])+ $vis:vis struct $name:ident $parameters:tt {
        $($(#[doc = $doc:literal])+ $pin:ident: $kind:ty $([$($argument:expr),*])? $(= $value:expr)?,)+
    }) => {
        fields! {
            $(#[doc = $about])+ $vis struct $name $parameters {
                $($(#[doc = $doc])+ pub $pin: $kind $([$($argument),*])? $(= $value)?,)+
            }
        }

        impl Part for $name {
            #[inline]
            fn settle(&mut self) -> bool {
                self.settle_fields()
            }

            fn outline(&self, name: &str, purpose: &'static str, parent: &mut Node) {
                let mut pins = Node::default();
                self.outline_fields(&mut pins);
                parent.add_port(name, purpose, pins.fields);
            }
        }

        impl Link for $name {
            #[inline]
            fn link(own: &mut Self, inner: &mut Self) {
                $(Link::link(&mut own.$pin, &mut inner.$pin);)+
            }

            #[inline]
            fn join(one: &mut Self, other: &mut Self) {
                $(Link::join(&mut one.$pin, &mut other.$pin);)+
            }

            fn flip(&mut self) {
                $(self.$pin.flip();)+
            }

            fn link_hdl(_: &str, one: &str, other: &str) -> Vec<ast::Connection> {
                let of = |port: &str, pin: &str| format!("{port}${pin}");
                [$(<$kind>::link_hdl("", &of(one, stringify!($pin)), &of(other, stringify!($pin)))),+].concat()
            }
        }
    };
}

/// The struct, the `new` and the walks over the fields that modules and ports share.
macro_rules! fields {
    ($(#[doc = $about:literal])+ $vis:vis struct $name:ident($($parameter:ident: $type:ty),* $(,)?) {
        $(let $pattern:pat_param = $binding:expr;)*
        $($(#[doc = $doc:literal])+
            $field_vis:vis $field:ident: $kind:ty $([$($argument:expr),*])? $(= $value:expr)? $(=> $reset:expr)?,)+
    }) => {
        $(#[doc = $about])+
        $vis struct $name {
            $($(#[doc = $doc])+ $field_vis $field: $kind,)+
        }

        #[allow(dead_code, reason = "a port has no registers to walk")]
        impl $name {
            pub fn new($($parameter: $type),*) -> Self {
                $(let $pattern = $binding;)*
                Self { $($field: fields!(@build $kind $([$($argument),*])? $(= $value)?)$(.with_reset($reset))?,)+ }
            }

            #[inline]
            fn hold_fields(&mut self) {
                $(self.$field.hold();)+
            }

            #[inline]
            fn settle_fields(&mut self) -> bool {
                $(self.$field.settle())|+
            }

            #[inline]
            fn edge_fields(&mut self, edge: &mut Edge) {
                $(self.$field.edge(edge);)+
            }

            fn power_up_fields(&mut self, garbage: &mut Garbage) {
                $(self.$field.power_up(garbage);)+
            }

            fn outline_fields(&self, node: &mut Node) {
                $(self.$field.outline(stringify!($field), concat!($($doc, "\n"),+), node);)+
            }
        }
    };
    (@build $kind:ty) => { <$kind>::default() };
    (@build $kind:ty [$($argument:expr),*]) => { <$kind>::new($($argument),*) };
    (@build $kind:ty = $value:expr) => { $value };
}

/// Declares enums that a signal can carry. Their variants count from 0, and print as `localparam`s.
macro_rules! states {
    ($($(#[doc = $about:literal])+ $vis:vis enum $name:ident {
        $($(#[doc = $doc:literal])* $variant:ident),+ $(,)?
    })+) => {$(
        $(#[doc = $about])+
        #[derive(Clone, Copy, Debug, PartialEq)]
        $vis enum $name {
            $($(#[doc = $doc])* $variant),+
        }

        impl Narrow for $name {
            const ALL: &[Self] = &[$(Self::$variant),+];
            const NAMES: &[(&str, &str)] =
                &[$((concat!(stringify!($name), "::", stringify!($variant)), concat!($($doc, "\n"),*))),+];
        }

        impl From<$name> for Word {
            #[inline]
            fn from(state: $name) -> Self {
                Word::new(state as u64, $name::BITS as usize)
            }
        }
    )+};
}

/// Lets a module whose field `pins` holds all its ports stand in an [`Any`](super::Any).
macro_rules! pinned {
    ($module:ty: $pins:ty) => {
        impl Pinned<$pins> for $module {
            #[inline]
            fn pins(&self) -> &$pins {
                &self.pins
            }

            #[inline]
            fn pins_mut(&mut self) -> &mut $pins {
                &mut self.pins
            }
        }
    };
}

pub(crate) use {fields, module, pinned, port, states};
