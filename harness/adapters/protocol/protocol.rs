//! Adapter protocol 1 of jpcheck, for any Rust library.
use serde_json::{json, Map, Value};
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::panic::{self, AssertUnwindSafe};
use std::thread;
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

/// An expression that is ready to be used on documents.
pub type Compiled = Box<dyn Fn(&Value) -> Result<Value, Failure>>;
pub type Compile = fn(&str) -> Result<Compiled, Failure>;

/// Reads jpcheck's JSON, which is valid. serde_json would change the last digit of some numbers,
/// and its feature against that would also change the library under test.
struct Reader<'a> {
    rest: &'a str,
    /// A number that no f64 can hold.
    too_large: Option<&'a str>,
}

impl Reader<'_> {
    fn take(&mut self, start: &str) -> bool {
        self.rest = self.rest.trim_start_matches([' ', '\t', ',', ':']);
        let after = self.rest.strip_prefix(start);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    /// A Rust string cannot hold a lone surrogate, which becomes U+FFFD.
    fn string(&mut self) -> Option<String> {
        let mut text = String::new();
        loop {
            let (plain, rest) = self.rest.split_at(self.rest.find(['"', '\\'])?);
            text.push_str(plain);
            self.rest = rest;
            let mut units = Vec::new();
            while let Some(escape) = self.rest.strip_prefix('\\') {
                let (unit, length) = match escape.bytes().next()? {
                    b'u' => (u16::from_str_radix(escape.get(1..5)?, 16).ok()?, 5),
                    b'b' => (8, 1),
                    b't' => (9, 1),
                    b'n' => (10, 1),
                    b'f' => (12, 1),
                    b'r' => (13, 1),
                    other => (other.into(), 1),
                };
                units.push(unit);
                self.rest = escape.get(length..)?;
            }
            text.push_str(&String::from_utf16_lossy(&units));
            if let Some(rest) = self.rest.strip_prefix('"') {
                self.rest = rest;
                return Some(text);
            }
        }
    }

    /// An integer or a float, as serde_json would choose.
    fn number(&mut self) -> Option<Value> {
        let end = self.rest.find(|each| !"+-.0123456789Ee".contains(each))?;
        let (spelled, rest) = self.rest.split_at(end);
        self.rest = rest;
        if let Ok(natural) = spelled.parse::<u64>() {
            return Some(natural.into());
        }
        if let Ok(negative @ ..=-1) = spelled.parse::<i64>() {
            return Some(negative.into());
        }
        let real = spelled.parse::<f64>().ok()?;
        if real.is_infinite() {
            self.too_large = Some(spelled);
        }
        Some(real.into())
    }

    fn value(&mut self) -> Option<Value> {
        Some(if self.take("{") {
            let mut members = Map::new();
            while self.take("\"") {
                members.insert(self.string()?, self.value()?);
            }
            self.take("}").then_some(Value::Object(members))?
        } else if self.take("[") {
            let mut items = Vec::new();
            while !self.take("]") {
                items.push(self.value()?);
            }
            Value::Array(items)
        } else if self.take("\"") {
            Value::String(self.string()?)
        } else if self.take("true") {
            Value::Bool(true)
        } else if self.take("false") {
            Value::Bool(false)
        } else if self.take("null") {
            Value::Null
        } else {
            self.number()?
        })
    }
}

/// The version of a crate in the adapter's Cargo.lock.
pub fn version_of(name: &str) -> &'static str {
    let entry = format!("name = \"{name}\"\nversion = \"");
    let found = include_str!("Cargo.lock").split_once(&entry);
    found
        .and_then(|(_, rest)| rest.split('"').next())
        .unwrap_or("0.0.0")
}

/// A library, with the abilities that `jpcheck stress` asks for. The others have nothing to find
/// here: a document is only lent, and a result is the caller's own.
struct Library {
    compile: Compile,
    last: Option<(String, Compiled)>,
}

impl Library {
    fn reuse(&mut self, expression: &str, given: &Value) -> Result<Value, Failure> {
        let last = match self.last.take() {
            Some(last) if last.0 == expression => last,
            _ => (expression.into(), (self.compile)(expression)?),
        };
        (self.last.insert(last).1)(given)
    }

    /// Each thread compiles for itself, since not every library's expressions can be shared.
    fn in_threads(compile: Compile, given: &Value) -> Result<Value, Failure> {
        let search = move |pair: &Value| compile(pair[0].as_str().unwrap_or_default())?(&pair[1]);
        let work = move |cases: &Value| -> Result<Value, Failure> {
            cases.as_array().into_iter().flatten().map(search).collect()
        };
        thread::scope(|scope| {
            let lists = given.as_array().into_iter().flatten();
            let workers: Vec<_> = lists.map(|list| scope.spawn(move || work(list))).collect();
            let ends = workers.into_iter().map(|worker| worker.join());
            ends.map(|end| end.unwrap_or_else(|cause| panic::resume_unwind(cause)))
                .collect()
        })
    }

    fn perform(&mut self, request: &Value) -> Result<Value, Failure> {
        let expression = request["expression"].as_str().unwrap_or_default();
        match request["ability"].as_str() {
            Some("reuse") => self.reuse(expression, &request["given"]),
            Some("threads") => Self::in_threads(self.compile, &request["given"]),
            _ => (self.compile)(expression)?(&request["given"]),
        }
    }
}

fn answer(request: &Value, library: &mut Library) -> Value {
    let id = &request["id"];
    match panic::catch_unwind(AssertUnwindSafe(|| library.perform(request))) {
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

/// Answers requests until the input ends.
pub fn serve(name: &str, version: &str, spec: &str, compile: Compile) -> io::Result<()> {
    let mut library = Library {
        compile,
        last: None,
    };
    panic::set_hook(Box::new(|_| {}));
    let mut input = BufReader::with_capacity(1 << 16, io::stdin());
    let mut output = BufWriter::with_capacity(1 << 16, io::stdout());
    let mut reply = json!({"protocol": 1, "name": name, "version": version, "spec": spec});
    reply["abilities"] = json!(["reuse", "threads"]);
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
        let mut reader = Reader {
            rest: &line,
            too_large: None,
        };
        let request = reader.value().ok_or(io::ErrorKind::InvalidData)?;
        reply = match reader.too_large {
            Some(number) => {
                json!({"id": request["id"], "unrepresentable": format!("no f64 holds {number}")})
            }
            None => answer(&request, &mut library),
        };
    }
}
