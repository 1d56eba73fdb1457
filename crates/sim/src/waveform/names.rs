//! Words beside the numbers on the pins that carry an op or a status.

use hwalloc_spec::{Op, Status};

use super::signal::Value;

/// The end of a pin's name, that of the pin which says that it counts, and the name of each value.
type Coded = (&'static str, &'static str, fn(u32) -> String);

const CODED: [Coded; 4] = [
    ("req_op", "req_valid", op),
    ("s_axis_tuser", "s_axis_tvalid", op),
    ("rsp_status", "rsp_valid", status),
    ("m_axis_tuser", "m_axis_tvalid", status),
];

fn op(code: u32) -> String {
    Op::from_code(code).to_string()
}

fn status(code: u32) -> String {
    Status::from_code(code).to_string()
}

/// `sample`, with `PIN_name` after each such pin. It is a dash while the pin means nothing.
pub fn added_to(sample: Vec<(String, Value)>) -> Vec<(String, Value)> {
    let name_for = |path: &str, value: &Value| {
        let (stem, valid, name) = CODED
            .iter()
            .find_map(|&(pin, valid, name)| Some((path.strip_suffix(pin)?, valid, name)))?;
        let valid = sample.iter().find(|(other, _)| other.strip_prefix(stem) == Some(valid));
        let code = value.number().filter(|_| valid.is_some_and(|it| it.1.number() == Some(1)));
        // A text in a VCD file ends at a space.
        let text = code.map_or("-".to_owned(), |code| name(code).replace(' ', "_"));
        Some((format!("{path}_name"), Value::Text(text)))
    };
    let names = Vec::from_iter(sample.iter().map(|(path, value)| name_for(path, value)));
    sample.into_iter().zip(names).flat_map(|(pin, name)| [Some(pin), name]).flatten().collect()
}
