mod protocol;

use jmespath::{ErrorReason, JmespathError, RuntimeError, Variable};
use protocol::{Compiled, Failure};
use serde_json::Value;

fn to_json(value: &Variable) -> Result<Value, Failure> {
    Ok(match value {
        Variable::Null => Value::Null,
        Variable::Bool(truth) => Value::Bool(*truth),
        Variable::Number(number) => Value::Number(number.clone()),
        Variable::String(text) => Value::String(text.clone()),
        Variable::Array(items) => items
            .iter()
            .map(|item| to_json(item))
            .collect::<Result<_, _>>()?,
        Variable::Object(members) => members
            .iter()
            .map(|(key, item)| Ok((key.clone(), to_json(item)?)))
            .collect::<Result<_, _>>()?,
        Variable::Expref(_) => return Err(Failure::Invalid("an expression reference".into())),
    })
}

/// Functions borrow the Parse reason for faults that have no kind, hence `parse_kind`.
fn failure(error: JmespathError, parse_kind: &str) -> Failure {
    use RuntimeError::*;
    let kind = match &error.reason {
        ErrorReason::Parse(_) => parse_kind,
        ErrorReason::Runtime(InvalidSlice) => "invalid-value",
        ErrorReason::Runtime(UnknownFunction(_)) => "unknown-function",
        ErrorReason::Runtime(TooManyArguments { .. } | NotEnoughArguments { .. }) => {
            "invalid-arity"
        }
        ErrorReason::Runtime(InvalidType { .. } | InvalidReturnType { .. }) => "invalid-type",
    };
    Failure::Error(kind.into(), error.reason.to_string())
}

fn compile(expression: &str) -> Result<Compiled, Failure> {
    let compiled = jmespath::compile(expression).map_err(|error| failure(error, "syntax"))?;
    Ok(Box::new(move |given| {
        let result = compiled
            .search(given)
            .map_err(|error| failure(error, "unknown"))?;
        to_json(&result)
    }))
}

fn main() -> std::io::Result<()> {
    protocol::serve("rust", protocol::version_of("jmespath"), "classic", compile)
}
