//! The `rastergold` command.

fn main() -> std::process::ExitCode {
    rastergold::cli::main()
}
