//! `hwalloc._native`. The package beside this crate wraps it, and _native.pyi has its types.

use std::{ffi::OsString, path::PathBuf};

use hwalloc_api::{pin_model, v2::PinModel};
use hwalloc_options::first_line::FirstLine;
use hwalloc_spec::{Op, Request};
use pyo3::{
    exceptions::{PyTypeError, PyValueError},
    prelude::*,
    types::{PyDict, PyString},
};

fn refusal(error: impl Into<anyhow::Error>) -> PyErr {
    PyValueError::new_err(format!("{:#}", error.into()))
}

fn top(options: &str) -> PyResult<hwalloc_options::bus::Top> {
    FirstLine::of_text(options).and_then(|line| line.top()).map_err(refusal)
}

#[pyclass(module = "hwalloc._native")]
struct Reference(hwalloc_policy::Reference);

#[pymethods]
impl Reference {
    #[new]
    fn new(options: &str) -> PyResult<Self> {
        Ok(Self(hwalloc_policy::Reference::new(&top(options)?.config)))
    }

    fn request(&mut self, op: u32, size: u32, addr: u32) -> (u32, u32) {
        let response = self.0.answer(Request::new(Op::from_code(op), size, addr));
        (response.status.code(), response.addr)
    }
}

#[pyclass(module = "hwalloc._native", subclass)]
struct Model {
    model: PinModel,
    /// Each input's number. Python has the hash of a keyword at hand.
    inputs: Py<PyDict>,
    outputs: Vec<(usize, Py<PyString>)>,
    /// Every output at 0, to copy.
    zeros: Py<PyDict>,
}

#[pymethods]
impl Model {
    #[new]
    fn new(python: Python, options: &str) -> PyResult<Self> {
        let top = top(options)?;
        let model = pin_model(&top.config, top.interface).map_err(refusal)?;
        let (inputs, zeros, mut outputs) = (PyDict::new(python), PyDict::new(python), Vec::new());
        for (number, pin) in model.pins().iter().enumerate() {
            let name = PyString::intern(python, &pin.name);
            if pin.is_input {
                inputs.set_item(name, number)?;
            } else {
                zeros.set_item(&name, 0)?;
                outputs.push((number, name.unbind()));
            }
        }
        Ok(Self { model, inputs: inputs.unbind(), outputs, zeros: zeros.unbind() })
    }

    fn _pins(&self) -> Vec<(String, u32, bool)> {
        self.model.pins().iter().map(|pin| (pin.name.clone(), pin.width, pin.is_input)).collect()
    }

    /// Takes a rising edge, and gives the outputs that it sees. Inputs left out are 0, but aresetn is 1.
    #[pyo3(signature = (**inputs))]
    fn tick<'py>(
        &mut self,
        python: Python<'py>,
        inputs: Option<&Bound<'py, PyDict>>,
    ) -> PyResult<Bound<'py, PyDict>> {
        for number in 0..self.model.pins().len() {
            _ = self.model.set(number, self.model.pins()[number].resting);
        }
        for (name, value) in inputs.into_iter().flat_map(|inputs| inputs.iter()) {
            let Some(number) = self.inputs.bind(python).get_item(&name)? else {
                return Err(PyTypeError::new_err(format!("the model has no input `{name}`")));
            };
            let number: usize = number.extract()?;
            if !value.extract().is_ok_and(|value| self.model.set(number, value)) {
                let (value, bits) = (value.repr()?, self.model.pins()[number].width);
                return Err(PyValueError::new_err(format!(
                    "{name} is {value}, but must be a whole number that fits {bits} bits"
                )));
            }
        }
        self.model.tick();
        let outputs = self.zeros.bind(python).copy()?;
        for (number, name) in &self.outputs {
            if let Some(value @ 1..) = self.model.get(*number) {
                outputs.set_item(name, value)?;
            }
        }
        Ok(outputs)
    }
}

/// The file that `hwalloc generate` writes with these options.
#[pyfunction]
fn verilog(options: &str) -> PyResult<String> {
    FirstLine::of_text(options).and_then(|line| line.verilog()).map_err(refusal)
}

#[pyfunction]
fn options_of(path: PathBuf) -> PyResult<String> {
    Ok(FirstLine::of_file(&path).and_then(|line| line.top()).map_err(refusal)?.arguments())
}

#[pyfunction]
fn run(words: Vec<OsString>) -> u8 {
    hwalloc::command_line::run(words)
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{Model, Reference, options_of, run, verilog};
}
