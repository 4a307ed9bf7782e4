//! A host in Rust: it offers the script a function, and drives a typewriter that knows only text
//! and waits. Run it with `cargo run --example typewriter`.

use std::io::{self, Write as _};
use std::time::Duration;

use pasta_rune::{Arguments, Ghost, Token, Value};

const SCRIPT: &str = "
*OnBoot
  Ann: The list has @count(tea milk scones) things on it.
  Ben: Only three… then I can carry them.
";

/// All that the typewriter takes.
enum Typed {
    Text(String),
    /// In seconds.
    Wait(f64),
}

fn for_typewriter(token: Token) -> Option<Typed> {
    match token {
        Token::Speaker { name, .. } => Some(Typed::Text(format!("\n{name}: "))),
        Token::Text { text } => Some(Typed::Text(text)),
        Token::Newline | Token::End => Some(Typed::Text("\n".to_owned())),
        Token::Wait { ms, .. } => Some(Typed::Wait(f64::from(ms) / 1000.0)),
        _ => None,
    }
}

fn count(arguments: &Arguments) -> Result<Value, String> {
    i64::try_from(arguments.positional.len()).map(Value::Int).map_err(|error| error.to_string())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let builder = Ghost::builder().function("count", count);
    let mut ghost = builder.load_strings([("dic/boot.pasta", SCRIPT)])?;
    let talk = ghost.event("OnBoot", &[]).ok_or("no label takes OnBoot")?;
    for typed in talk.filter_map(for_typewriter) {
        match typed {
            Typed::Text(text) => print!("{text}"),
            Typed::Wait(seconds) => std::thread::sleep(Duration::from_secs_f64(seconds)),
        }
        io::stdout().flush()?;
    }
    let reports = ghost.take_reports();
    ghost.diagnostics().iter().chain(&reports).for_each(|problem| eprintln!("{problem}"));
    Ok(())
}
