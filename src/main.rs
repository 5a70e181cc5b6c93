//! The `desvc` executable.

fn main() -> std::process::ExitCode {
    desvc::run_command_line()
}
