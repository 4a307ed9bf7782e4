//! The `pasta` command.

fn main() -> std::process::ExitCode {
    pasta_rune::cli::main()
}
