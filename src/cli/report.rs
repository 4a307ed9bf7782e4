//! What goes to standard error, in colour if that is a terminal and NO_COLOR is unset.

use std::io::ErrorKind;

use crate::tools::failure::{Failure, Status};
use crate::tools::report;
use crate::{Diagnostic, Error, Language};

pub(super) fn print(diagnostics: &[Diagnostic], language: Language) {
    report::write(&mut anstream::stderr().lock(), diagnostics, language);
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
            report::write_note(&mut anstream::stderr(), message, language);
            status
        }
    }
}
