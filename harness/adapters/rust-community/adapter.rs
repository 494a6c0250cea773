mod protocol;

use jmespath_community as jmespath;
use protocol::{Compiled, Failure};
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

fn failure(error: jmespath::Error) -> Failure {
    Failure::Error(error.kind.to_string(), error.message)
}

fn compile(expression: &str) -> Result<Compiled, Failure> {
    let tree = jmespath::parse(expression).map_err(failure)?;
    Ok(Box::new(move |given| {
        let document = jmespath::Value::map_from_json(given);
        to_json(tree.search(&document).map_err(failure)?)
    }))
}

fn main() -> std::io::Result<()> {
    let version = protocol::version_of("jmespath_community");
    protocol::serve("rust-community", version, "community", compile)
}
