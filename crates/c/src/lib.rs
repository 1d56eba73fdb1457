//! The functions of include/hwalloc.h, which states what each needs and does.

#![allow(clippy::missing_safety_doc, reason = "the header has the rules")]

use std::{
    cell::RefCell,
    ffi::{CStr, CString, c_char, c_int},
    panic::{AssertUnwindSafe, catch_unwind},
    path::Path,
    ptr,
};

use anyhow::{Context, Result, anyhow, ensure};
use hwalloc_api::{pin_model, v2::PinModel};
use hwalloc_options::first_line::FirstLine;
use hwalloc_policy::Reference;
use hwalloc_spec::{Op, Request};

thread_local! {
    static ERROR: RefCell<CString> = RefCell::default();
}

/// Gives `failed` for an error or a panic, and keeps its message.
fn guarded<T>(failed: T, work: impl FnOnce() -> Result<T>) -> T {
    let done = catch_unwind(AssertUnwindSafe(work));
    done.unwrap_or_else(|_| Err(anyhow!("a fault in hwalloc itself"))).unwrap_or_else(|error| {
        let message = CString::new(format!("{error:#}").replace('\0', " ")).unwrap_or_default();
        // A destructor of the caller's may run after this thread's storage is gone.
        _ = ERROR.try_with(|last| last.replace(message));
        failed
    })
}

unsafe fn text<'a>(pointer: *const c_char) -> Result<&'a str> {
    ensure!(!pointer.is_null(), "a string is NULL");
    // SAFETY: the caller gives a C string.
    unsafe { CStr::from_ptr(pointer) }.to_str().context("a string is not UTF-8")
}

fn present<T>(object: Option<T>) -> Result<T> {
    object.context("the object is NULL")
}

#[unsafe(no_mangle)]
pub extern "C" fn hwalloc_api_version() -> c_int {
    1
}

#[unsafe(no_mangle)]
pub extern "C" fn hwalloc_error() -> *const c_char {
    ERROR.try_with(|last| last.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

macro_rules! object {
    ($kind:ty, $new:ident, $of_verilog:ident, $free:ident, |$top:ident| $build:expr) => {
        object!($kind, $new, FirstLine::of_text, |$top| $build);
        object!($kind, $of_verilog, |path| FirstLine::of_file(Path::new(path)), |$top| $build);

        #[unsafe(no_mangle)]
        pub extern "C" fn $free(_: Option<Box<$kind>>) {}
    };
    ($kind:ty, $name:ident, $read:expr, |$top:ident| $build:expr) => {
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $name(source: *const c_char) -> *mut $kind {
            guarded(ptr::null_mut(), || {
                // SAFETY: the caller gives a C string.
                let $top = $read(unsafe { text(source) }?)?.top()?;
                Ok(Box::into_raw(Box::new($build)))
            })
        }
    };
}

object!(
    Reference,
    hwalloc_reference_new,
    hwalloc_reference_of_verilog,
    hwalloc_reference_free,
    |top| Reference::new(&top.config)
);
object!(PinModel, hwalloc_model_new, hwalloc_model_of_verilog, hwalloc_model_free, |top| {
    pin_model(&top.config, top.interface)?
});

#[unsafe(no_mangle)]
pub unsafe extern "C" fn hwalloc_reference_request(
    reference: Option<&mut Reference>,
    op: u32,
    size: u32,
    addr: u32,
    answer: *mut u32,
) -> c_int {
    guarded(-1, || {
        ensure!(op < 16, "the op is {op}, but req_op has at most 4 bits");
        let response = present(reference)?.answer(Request::new(Op::from_code(op), size, addr));
        if !answer.is_null() {
            // SAFETY: the caller gives a place for it.
            unsafe { answer.write(response.addr) };
        }
        Ok(response.status.code() as c_int)
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn hwalloc_model_pin(model: Option<&PinModel>, name: *const c_char) -> c_int {
    guarded(-1, || {
        // SAFETY: the caller gives a C string.
        let name = unsafe { text(name) }?;
        Ok(present(model)?.pin(name).with_context(|| format!("the model has no pin `{name}`"))?
            as c_int)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn hwalloc_model_set(model: Option<&mut PinModel>, pin: c_int, value: u64) -> c_int {
    guarded(-1, || {
        let model = present(model)?;
        if model.set(pin as usize, value) {
            return Ok(0);
        }
        let pin = model.pins().get(pin as usize).with_context(|| no_such(pin))?;
        ensure!(pin.is_input, "{} is an output", pin.name);
        Err(anyhow!("{value} does not fit the {} bits of {}", pin.width, pin.name))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn hwalloc_model_tick(model: Option<&mut PinModel>) -> c_int {
    guarded(-1, || present(model).map(PinModel::tick).map(|()| 0))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn hwalloc_model_get(
    model: Option<&PinModel>,
    pin: c_int,
    value: *mut u64,
) -> c_int {
    guarded(-1, || {
        let seen = present(model)?.get(pin as usize).with_context(|| no_such(pin))?;
        ensure!(!value.is_null(), "the place for the value is NULL");
        // SAFETY: the caller gives a place for it.
        unsafe { value.write(seen) };
        Ok(0)
    })
}

fn no_such(pin: c_int) -> String {
    format!("the model has no pin {pin}")
}
