//! `when`, `whenlist`, `times`, `for` and `while`, which expand only the arguments that they need.

use rune::runtime::Function;

use crate::diagnostic::satori as problems;
use crate::runtime::convert::is;
use crate::runtime::machine::{Fault, Machine, Outcome};
use crate::satori::{Form, calc, marks, number, ssu};

/// An argument that has yet to be expanded.
pub(super) enum Lazy<'a> {
    /// A string, or a closure that gives one.
    Code(&'a rune::Value),
    Text(&'a str),
}

enum Failure {
    Fault(Fault),
    /// It is spoken in place of the result.
    Spoken(String),
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

/// One call of a form.
struct Call<'a> {
    machine: &'a Machine,
    form: Form,
    arguments: &'a [Lazy<'a>],
}

impl Machine {
    pub(super) fn run_form(&self, form: Form, arguments: &[Lazy<'_>]) -> Outcome<String> {
        match (Call { machine: self, form, arguments }).run() {
            Ok(result) => Ok(result),
            Err(Failure::Fault(fault)) => Err(fault),
            Err(Failure::Spoken(reason)) => Ok(self.spoken_failure(form.name(), reason)),
        }
    }

    pub(super) fn spoken_failure(&self, function: &str, reason: String) -> String {
        self.warn_once(problems::bad_satori_call(function, marks::plain(&reason)));
        reason
    }

    /// The texts of the rounds, until `round` gives none or a limit is met.
    pub(super) fn repeat<E: From<Fault>>(
        &self,
        counters: impl Iterator<Item = i32>,
        mut round: impl FnMut(i32) -> Result<Option<String>, E>,
    ) -> Result<String, E> {
        let mut text = String::new();
        for counter in counters {
            if !self.count_call()? || self.is_too_long(&text)? {
                break;
            }
            let Some(more) = round(counter)? else { break };
            text += &more;
        }
        Ok(text)
    }
}

/// From `first` to `last` in steps of this size, in the direction of its sign.
pub(super) fn steps(first: i32, last: i32, step: i32) -> impl Iterator<Item = i32> {
    let counters = std::iter::successors(Some(first), move |counter| counter.checked_add(step));
    counters.take_while(move |it| step > 0 && *it <= last || step < 0 && *it >= last)
}

impl Call<'_> {
    fn run(&self) -> Result<String, Failure> {
        let count = self.arguments.len();
        if !self.form.takes(count) {
            return Err(Failure::Spoken(ssu::WRONG_COUNT.to_owned()));
        }
        match self.form {
            Form::When => Ok(self.text(if self.number(0)? != 0 { 1 } else { 2 })?),
            Form::WhenList => {
                let subject = self.text(0)?;
                for case in (1..count - 1).step_by(2) {
                    if calculated(&(subject.clone() + &self.text(case)?))? != 0 {
                        return Ok(self.text(case + 1)?);
                    }
                }
                Ok(self.text(count - 1 + count % 2)?)
            }
            Form::Times => {
                let times = self.number(0)?;
                let first = if count == 3 { self.number(1)? } else { 0 };
                self.rounds(steps(first, i32::MAX, 1).take(times.try_into().unwrap_or(0)))
            }
            Form::For => {
                let (first, last) = (self.number(0)?, self.number(1)?);
                match if count == 4 { self.number(2)?.saturating_abs() } else { 1 } {
                    0 => Err(Failure::Spoken("forの増分に0が指定されました。".to_owned())),
                    step => {
                        self.rounds(steps(first, last, if first <= last { step } else { -step }))
                    }
                }
            }
            Form::While => {
                self.rounds(steps(if count == 3 { self.number(1)? } else { 0 }, i32::MAX, 1))
            }
        }
    }

    fn rounds(&self, counters: impl Iterator<Item = i32>) -> Result<String, Failure> {
        self.machine.repeat(counters, |counter| {
            self.machine.reply().counters.push(counter);
            let round = || match self.form == Form::While && self.number(0)? == 0 {
                true => Ok(None),
                false => Ok(Some(self.text(self.arguments.len() - 1)?)),
            };
            let text = round();
            self.machine.reply().counters.pop();
            text
        })
    }

    /// Empty past the last argument.
    fn text(&self, index: usize) -> Outcome<String> {
        let machine = self.machine;
        match self.arguments.get(index) {
            None => Ok(String::new()),
            Some(Lazy::Text(text)) => {
                machine.expand(text, self.form.context(index, self.arguments.len()))
            }
            Some(Lazy::Code(closure)) if is::<Function>(closure) => {
                let text = closure.borrow_ref::<Function>()?.call(()).into_result();
                machine.joined(&[text.map_err(|error| machine.vm_fault(&error))?])
            }
            Some(Lazy::Code(text)) => machine.joined(std::slice::from_ref(text)),
        }
    }

    fn number(&self, index: usize) -> Result<i32, Failure> {
        calculated(&self.text(index)?)
    }
}

fn calculated(expression: &str) -> Result<i32, Failure> {
    let result = calc::calculate(expression).map(|result| number::leading(&result));
    result.ok_or_else(|| Failure::Spoken(ssu::incalculable(expression)))
}
