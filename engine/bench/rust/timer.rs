//! timer DOCUMENT EXPRESSION...: see ../timer.c.

use jmespath::{Context, Rcvar, Variable, DEFAULT_RUNTIME};
use std::hint::black_box;
use std::time::{Duration, Instant};

fn best_time<T>(task: impl Fn() -> T) -> f64 {
    let (mut best, mut runs, mut batches) = (f64::INFINITY, 1, 0);
    while batches < 9 {
        let start = Instant::now();
        for _ in 0..runs {
            black_box(task());
        }
        let taken = start.elapsed();
        if taken < Duration::from_millis(5) {
            runs *= 2;
            continue;
        }
        batches += if taken.as_millis() > 100 { 3 } else { 1 };
        best = best.min(taken.as_nanos() as f64 / f64::from(runs));
    }
    best
}

fn measure(text: &str, document: &Rcvar) -> Option<String> {
    let expression = jmespath::compile(text).ok()?;
    // Expression::search copies the whole document first; this is the crate's fastest way.
    let evaluate = || {
        let mut context = Context::new(text, &DEFAULT_RUNTIME);
        jmespath::interpret(document, expression.as_ast(), &mut context).ok()
    };
    let search = || serde_json::to_string(&*evaluate()?).ok();
    let written = search()?;
    Some(format!(
        "{} {} {}\n{written}",
        best_time(|| jmespath::compile(black_box(text))),
        best_time(evaluate),
        best_time(search)
    ))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().collect();
    let text = std::fs::read_to_string(&arguments[1])?;
    let document = Rcvar::new(Variable::from_json(&text)?);
    for text in &arguments[2..] {
        let lines = measure(text, &document);
        println!("{}", lines.as_deref().unwrap_or("failed\nnull"));
    }
    Ok(())
}
