mod protocol;

use protocol::{Compiled, Failure};
use serde_json::Value;

fn search(expression: &str, given: &Value) -> Result<Value, Failure> {
    // Replace this stand-in, which only follows keys, with a call to your library. An error's kind is
    // one of syntax, invalid-arity, invalid-type, invalid-value, unknown-function,
    // undefined-variable and not-a-number.
    let mut value = given;
    for key in expression.split('.').filter(|key| *key != "@") {
        if key.is_empty() || key.contains(' ') {
            return Err(Failure::Error("syntax".into(), "expected a key".into()));
        }
        value = &value[key.trim_matches('"')];
    }
    Ok(value.clone())
}

fn compile(expression: &str) -> Result<Compiled, Failure> {
    // If your library can compile an expression, do that here, once, for `jpcheck stress`.
    let expression = expression.to_owned();
    Ok(Box::new(move |given| search(&expression, given)))
}

fn main() -> std::io::Result<()> {
    // Add your crate to Cargo.toml, and name it here.
    protocol::serve(
        "mine",
        protocol::version_of("your-crate"),
        "community",
        compile,
    )
}
