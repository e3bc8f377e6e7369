//! What the readers of JSON share.

use serde_json::Value;

/// An integer may be written as `3.0` or `3e0`, which serde would refuse.
pub(crate) fn make_whole(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(make_whole),
        Value::Object(fields) => fields.values_mut().for_each(make_whole),
        _ => {
            if let Some(number) = value.as_f64().filter(|&it| it as i64 as f64 == it) {
                *value = (number as i64).into();
            }
        }
    }
}
