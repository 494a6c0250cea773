mod protocol;

use jmespath_community as jmespath;
use protocol::Failure;
use serde_json::{Number, Value};

fn to_json(value: jmespath::Value) -> Result<Value, Failure> {
    use jmespath::Value as Found;
    Ok(match value {
        Found::Null => Value::Null,
        Found::Boolean(truth) => Value::Bool(truth),
        Found::Number(number) => Number::from_f64(number.into())
            .ok_or_else(|| Failure::Invalid(number.to_string()))?
            .into(),
        Found::String(text) => Value::String(text),
        Found::Array(items) => items.into_iter().map(to_json).collect::<Result<_, _>>()?,
        Found::Object(members) => members
            .into_iter()
            .map(|(key, item)| Ok((key, to_json(item)?)))
            .collect::<Result<_, _>>()?,
        Found::Expression(_) => return Err(Failure::Invalid("an expression reference".into())),
    })
}

fn search(expression: &str, given: &Value) -> Result<Value, Failure> {
    match jmespath::search(expression, &jmespath::Value::map_from_json(given)) {
        Ok(result) => to_json(result),
        Err(error) => Err(Failure::Error(error.kind.to_string(), error.message)),
    }
}

fn main() -> std::io::Result<()> {
    let version = protocol::version_of("jmespath_community");
    protocol::serve("rust-community", version, "community", search)
}
