//! Generated code with its constants taken out.
//!
//! Compiling a line takes far longer than running it. But lines that differ only in their texts and
//! numbers, as nearly all do, can share one compiled function.

use crate::Value;

/// Each constant takes room in every frame that runs the code, and code with more is rarely shared.
const MAX_CONSTANTS: usize = 64;

/// A piece of generated code, as a call of a function.
pub(crate) struct Step {
    /// The function's parameters and body.
    pub shape: String,
    /// What to pass to it after `talk`.
    pub constants: Vec<Value>,
}

impl Step {
    /// `code` has no comments. `result` follows it.
    pub(super) fn of(code: &str, result: &str) -> Self {
        let (mut body, mut constants) = (String::with_capacity(code.len()), Vec::new());
        let (mut copied, mut at) = (0, 0);
        while let Some(skipped) = code.as_bytes()[at..].iter().position(may_start_constant) {
            at += skipped;
            let Some((constant, length)) = constant_at(code, at) else {
                at += 1;
                continue;
            };
            constants.push(constant);
            body.push_str(&code[copied..at]);
            push_parameter(&mut body, constants.len());
            at += length;
            copied = at;
        }
        if constants.len() > MAX_CONSTANTS {
            (body, constants, copied) = Default::default();
        }
        let mut shape = String::with_capacity(code.len() + 64);
        shape.push_str("(talk");
        for number in 1..=constants.len() {
            shape.push_str(", ");
            push_parameter(&mut shape, number);
        }
        shape.extend([") {\n", &body, &code[copied..], result, "}\n"]);
        Self { shape, constants }
    }
}

/// `c01` and so on, without the cost of formatting.
fn push_parameter(code: &mut String, number: usize) {
    code.push('c');
    code.extend([number / 10, number].map(|digit| char::from(b'0' + (digit % 10) as u8)));
}

fn may_start_constant(byte: &u8) -> bool {
    matches!(byte, b'"' | b'-' | b'0'..=b'9')
}

/// A string, or a number that is a whole argument, with its length.
fn constant_at(code: &str, at: usize) -> Option<(Value, usize)> {
    let (before, rest) = code.split_at(at);
    if let Some(inside) = rest.strip_prefix('"') {
        let (text, after) = super::literal::unquoted(inside)?;
        return Some((Value::Text(text), rest.len() - after.len()));
    }
    let is_argument = before.ends_with('(') || before.ends_with(", ");
    let number = &rest[..rest.find([',', ')']).filter(|_| is_argument)?];
    let value = match number.contains('.') {
        true => Value::Float(number.parse().ok()?),
        false => Value::Int(number.parse().ok()?),
    };
    Some((value, number.len()))
}

#[cfg(test)]
mod tests {
    use super::super::literal::Quoted;
    use super::*;

    #[test]
    fn any_text_and_whole_arguments_become_parameters() {
        let text = "\"(1, \\\n\u{1}\u{2028}\u{f0041}あ\\u{41}";
        let code = format!("if talk.at(12).f({}, -3, 0.5) == 1 {{ yield \"\"; }}\n", Quoted(text));
        let Step { shape, constants } = Step::of(&code, "talk");
        assert_eq!(
            shape,
            "(talk, c01, c02, c03, c04, c05) {\nif talk.at(c01).f(c02, c03, c04) == 1 { yield c05; }\ntalk}\n"
        );
        assert_eq!(constants, [12.into(), text.into(), (-3).into(), 0.5.into(), Value::from("")]);
    }

    #[test]
    fn code_with_many_constants_keeps_them() {
        let code = "yield \"a\";\n".repeat(MAX_CONSTANTS + 1);
        let step = Step::of(&code, "");
        assert_eq!((step.shape, step.constants), (format!("(talk) {{\n{code}}}\n"), Vec::new()));
    }
}
