//! Adapter protocol 1 of jpcheck, for any Rust library.
use serde::Deserialize;
use serde_json::{json, Value};
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::panic::{self, AssertUnwindSafe};
use std::time::{Duration, Instant};

/// A slow library's replies are not held back for longer than this, lest it seem to hang.
const LONGEST_HOLD: Duration = Duration::from_millis(100);

#[allow(dead_code)] // not every library can fail in both ways
pub enum Failure {
    /// One of the library's own errors: its kind ("unknown" if it names none) and its message.
    Error(String, String),
    /// A result that is no JSON value.
    Invalid(String),
}

pub type Search = fn(&str, &Value) -> Result<Value, Failure>;

fn parse(line: &str) -> serde_json::Result<Value> {
    let mut reader = serde_json::Deserializer::from_str(line);
    reader.disable_recursion_limit();
    Value::deserialize(&mut reader)
}

/// A Rust string cannot hold a lone surrogate, so its escape becomes that of U+FFFD.
fn without_lone_surrogates(line: &str) -> String {
    let unit = |at: usize| u16::from_str_radix(line.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
    let mut mended = line.to_owned();
    let mut at = 0;
    while at < line.len() {
        at += match (unit(at), unit(at + 6)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => 12,
            (Some(0xD800..=0xDFFF), _) => {
                mended.replace_range(at..at + 6, "\\ufffd");
                6
            }
            _ if line.as_bytes()[at] == b'\\' => 2,
            _ => 1,
        };
    }
    mended
}

fn answer(request: &Value, search: Search) -> Value {
    let expression = request["expression"].as_str().unwrap_or_default();
    let id = &request["id"];
    match panic::catch_unwind(AssertUnwindSafe(|| search(expression, &request["given"]))) {
        Ok(Ok(result)) => json!({"id": id, "result": result}),
        Ok(Err(Failure::Error(kind, text))) => json!({"id": id, "error": kind, "message": text}),
        Ok(Err(Failure::Invalid(flaw))) => json!({"id": id, "invalid": flaw}),
        Err(cause) => {
            let text = cause.downcast_ref::<String>().map(String::as_str);
            let text = text.or(cause.downcast_ref::<&str>().copied());
            json!({"id": id, "crash": format!("panic: {}", text.unwrap_or("no message"))})
        }
    }
}

/// Answers requests until the input ends. The version is that of the adapter's Cargo.toml.
pub fn serve(name: &str, spec: &str, search: Search) -> io::Result<()> {
    panic::set_hook(Box::new(|_| {}));
    let mut input = BufReader::with_capacity(1 << 16, io::stdin());
    let mut output = BufWriter::with_capacity(1 << 16, io::stdout());
    let version = env!("CARGO_PKG_VERSION");
    let mut reply = json!({"protocol": 1, "name": name, "version": version, "spec": spec});
    let mut line = String::new();
    let mut flushed = Instant::now();
    loop {
        serde_json::to_writer(&mut output, &reply)?;
        output.write_all(b"\n")?;
        if input.buffer().is_empty() || flushed.elapsed() > LONGEST_HOLD {
            output.flush()?;
            flushed = Instant::now();
        }
        line.clear();
        if input.read_line(&mut line)? == 0 {
            return Ok(());
        }
        let request = parse(&line).or_else(|_| parse(&without_lone_surrogates(&line)))?;
        reply = answer(&request, search);
    }
}
