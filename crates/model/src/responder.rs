//! The register that holds a response until it is taken.

use hwalloc_spec::{Inputs, Outputs, Response};

/// All zeros while empty.
#[derive(Clone, Copy, Default)]
pub struct Responder {
    valid: bool,
    response: Response,
}

impl Responder {
    /// Drives the request and response pins, and lets go of a response that this edge takes.
    #[inline(always)]
    pub fn handshake(&mut self, idle: bool, inputs: &Inputs) -> Outputs {
        let outputs = Outputs {
            req_ready: idle && !self.valid,
            rsp_valid: self.valid,
            rsp: self.response,
            ..Outputs::default()
        };
        if inputs.rsp_ready || inputs.rst {
            *self = Self::default();
        }
        outputs
    }

    #[inline(always)]
    pub fn send(&mut self, response: impl Into<Response>) {
        *self = Self { valid: true, response: response.into() };
    }
}
