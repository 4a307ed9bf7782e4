//! What goes to standard error, in colour if that is a terminal and NO_COLOR is unset.

use std::io::ErrorKind;

use crate::tools::failure::{Failure, Status};
use crate::tools::report::Log;
use crate::{Diagnostic, Error, Language};

pub(super) fn print(diagnostics: &[Diagnostic], language: Language) {
    Log(&mut anstream::stderr().lock(), language).report(diagnostics);
}

pub(super) fn print_failure(failure: Failure, language: Language) -> Status {
    match failure {
        Failure::In(language, failure) => print_failure(*failure, language),
        // Whoever was reading, such as `head`, has seen enough.
        Failure::Output(error) if error.kind() == ErrorKind::BrokenPipe => Status::Success,
        Failure::Engine(Error::Save(diagnostic)) => {
            print(&[*diagnostic], language);
            Status::ScriptError
        }
        failure => {
            let (status, message) = failure.into_parts();
            Log(&mut anstream::stderr(), language).note(message);
            status
        }
    }
}
