//! `desvc completions` and `desvc man`, both made from the definition of the arguments.

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Cli, Exit, Outcome, output};
use crate::source::Diagnostic;

/// Print the completion script for a shell
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  desvc completions bash > ~/.local/share/bash-completion/completions/desvc"
)]
pub struct Completions {
    /// The shell that will read the script
    shell: Shell,
}

impl Completions {
    pub fn run(&self) -> Outcome {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "desvc", &mut script);
        output::stream(|out| out.write_all(&script))?;
        Ok(Exit::Success)
    }
}

/// Print the manual page of desvc, or of one subcommand
#[derive(clap::Args)]
#[command(after_help = "Example:\n  desvc man prove | man -l -")]
pub struct Man {
    /// The subcommand to describe
    subcommand: Option<String>,
}

impl Man {
    pub fn run(&self) -> Outcome {
        let mut command = Cli::command().disable_help_subcommand(true);
        command.build();
        if let Some(name) = &self.subcommand {
            let unknown = Diagnostic::error("usage", format!("there is no subcommand `{name}`"));
            command = command.find_subcommand(name).ok_or(unknown.help("`desvc --help` lists them"))?.clone();
        }
        output::stream(|out| clap_mangen::Man::new(command).render(out))?;
        Ok(Exit::Success)
    }
}
