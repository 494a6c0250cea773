mod protocol;

use protocol::Failure;
use serde_json::Value;

fn search(expression: &str, given: &Value) -> Result<Value, Failure> {
    // Replace this stand-in, which knows only "@", with a call to your library. An error's kind is
    // one of syntax, invalid-arity, invalid-type, invalid-value, unknown-function,
    // undefined-variable and not-a-number.
    if expression != "@" {
        return Err(Failure::Error(
            "syntax".into(),
            "no library is called yet".into(),
        ));
    }
    Ok(given.clone())
}

fn main() -> std::io::Result<()> {
    protocol::serve("mine", "community", search)
}
