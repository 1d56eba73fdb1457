//! `hwalloc._native`. The package beside this crate wraps it, and _native.pyi has its types.

use std::{collections::HashMap, ffi::OsString, path::PathBuf};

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
    inputs: HashMap<String, usize>,
    outputs: Vec<(usize, Py<PyString>)>,
}

#[pymethods]
impl Model {
    #[new]
    fn new(python: Python, options: &str) -> PyResult<Self> {
        let top = top(options)?;
        let model = pin_model(&top.config, top.interface).map_err(refusal)?;
        let (mut inputs, mut outputs) = (HashMap::new(), Vec::new());
        for (number, pin) in model.pins().iter().enumerate() {
            match pin.is_input {
                true => _ = inputs.insert(pin.name.clone(), number),
                false => outputs.push((number, PyString::intern(python, &pin.name).unbind())),
            }
        }
        Ok(Self { model, inputs, outputs })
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
        for &number in self.inputs.values() {
            _ = self.model.set(number, self.model.pins()[number].resting);
        }
        for (name, value) in inputs.into_iter().flat_map(|inputs| inputs.iter()) {
            let Some(&number) = self.inputs.get(&*name.cast::<PyString>()?.to_cow()?) else {
                return Err(PyTypeError::new_err(format!("the model has no input `{name}`")));
            };
            if !value.extract().is_ok_and(|value| self.model.set(number, value)) {
                let (value, bits) = (value.repr()?, self.model.pins()[number].width);
                return Err(PyValueError::new_err(format!(
                    "{name} is {value}, but must be a whole number that fits {bits} bits"
                )));
            }
        }
        self.model.tick();
        let outputs = PyDict::new(python);
        for (number, name) in &self.outputs {
            outputs.set_item(name, self.model.get(*number))?;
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
