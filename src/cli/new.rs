//! `desvc new`.

use std::path::PathBuf;

use super::output::{self, OutputFile};
use super::{Exit, Outcome};
use crate::source::Diagnostic;

const FILES: [(&str, &str); 2] =
    [("model.des", include_str!("starter/model.des")), ("certs.des", include_str!("starter/certs.des"))];

/// Write a small model and its certificate to start from
#[derive(clap::Args)]
#[command(after_help = "Example:\n  desvc new queue\n  desvc prove queue/certs.des")]
pub struct Args {
    /// The folder for model.des and certs.des; it is made if need be
    #[arg(value_hint = clap::ValueHint::DirPath)]
    dir: PathBuf,
}

impl Args {
    pub fn run(&self) -> Outcome {
        let paths = FILES.map(|(name, _)| self.dir.join(name));
        if let Some(taken) = paths.iter().find(|path| path.symlink_metadata().is_ok()) {
            let error =
                Diagnostic::error("output::exists", format!("`{}` is already there", taken.display()));
            return Err(error.help("nothing was written; name another folder").into());
        }
        output::make_folder(&self.dir)?;
        for (path, (_, text)) in paths.iter().zip(FILES) {
            OutputFile::new(path, &[])?.write(text)?;
        }
        let [model, certs] = paths.map(|path| path.display().to_string());
        let command = shlex::try_join(["desvc", "prove", &model, &certs]).unwrap_or_default();
        output::print(&format!("Wrote {model} and {certs}. Next:\n  {command}\n"))?;
        Ok(Exit::Success)
    }
}
