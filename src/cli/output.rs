//! Standard output, standard error and output files. A closed pipe is no error, and a file is written
//! whole or not at all.

use std::fs;
use std::io::{self, BufWriter, IsTerminal, Seek, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use super::Refusal;
use crate::report::diagnostic;
use crate::source::{Diagnostic, File, Source, Sources};
use crate::syntax;

/// Whether a stream takes colour: it is a terminal, and `NO_COLOR` does not object.
pub fn has_colour(stream: &impl IsTerminal) -> bool {
    let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
    stream.is_terminal() && !is_dumb && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// Lets `write` write to standard output, through a buffer.
pub fn stream(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Refusal> {
    match buffered(io::stdout().lock(), write) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(unwritable("standard output", &error)),
        _ => Ok(()),
    }
}

/// Writes text to standard output as it is.
pub fn print(text: &str) -> Result<(), Refusal> {
    stream(|out| out.write_all(text.as_bytes()))
}

pub fn print_json(value: &serde_json::Value) -> Result<(), Refusal> {
    print(&format!("{value:#}\n"))
}

/// Writes text to standard error as it is.
pub fn note(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Draws diagnostics on standard error.
pub fn show_diagnostics(diagnostics: &[Diagnostic], sources: Option<&Sources>) {
    for each in diagnostics {
        note(&(diagnostic::render(each, sources, has_colour(&io::stderr())) + "\n"));
    }
}

fn buffered(out: impl Write, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    write(&mut out)?;
    out.flush()
}

fn unwritable(what: &str, error: &io::Error) -> Refusal {
    let help = "check that the folder exists, that you may write there, and that the disk has room";
    Diagnostic::error("output::unwritable", format!("cannot write {what}: {error}")).help(help).into()
}

/// Makes a folder, and those above it.
pub fn make_folder(path: &Path) -> Result<(), Refusal> {
    fs::create_dir_all(path).map_err(|error| unwritable(&format!("the folder `{}`", path.display()), &error))
}

/// Whether the name of an output is `-`.
pub fn is_standard_output(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A path that is no input, and that could be written when it was tried.
pub struct OutputFile {
    path: PathBuf,
}

impl OutputFile {
    pub fn new(path: &Path, inputs: &[PathBuf]) -> Result<Self, Refusal> {
        if is_standard_output(path) {
            return Ok(Self { path: path.to_owned() });
        }
        let identity = |path: &Path| fs::metadata(path).ok().map(|file| (file.dev(), file.ino()));
        if identity(path).is_some_and(|output| inputs.iter().any(|input| identity(input) == Some(output))) {
            let message = format!("`{}` is an input, and is never overwritten", path.display());
            return Err(Diagnostic::error("output::is_input", message).help("name another file").into());
        }
        let file = Self { path: path.to_owned() };
        if path.is_dir() {
            return Err(file.refusal(&io::ErrorKind::IsADirectory.into()));
        }
        if !file.is_device() {
            file.scratch().map_err(|error| file.refusal(&error))?;
        }
        Ok(file)
    }

    pub fn write(&self, text: &str) -> Result<(), Refusal> {
        self.spare_source(Some(text))?;
        self.fill(|out| out.write_all(text.as_bytes()))
    }

    /// For what is neither a model nor a certificate.
    pub fn stream(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Refusal> {
        self.spare_source(None)?;
        self.fill(write)
    }

    /// A `.des` file gives way only to its own kind: a model to a model, and a certificate to a certificate.
    fn spare_source(&self, text: Option<&str>) -> Result<(), Refusal> {
        let is_des = |path: &Path| path.extension().is_some_and(|own| own.eq_ignore_ascii_case("des"));
        let is_source = (is_des(&self.path) || self.target().is_ok_and(|target| is_des(&target)))
            && fs::metadata(&self.path).is_ok_and(|file| file.is_file() && file.len() > 0);
        if !is_source {
            return Ok(());
        }
        let is_model = |parsed: &syntax::Parsed| parsed.is_model() || parsed.looks_like_model();
        let was_model =
            Source::read(&self.path).is_ok_and(|old| is_model(&syntax::parse(File::Model, old.text())));
        let is_alike = text.is_some_and(|text| {
            let new = syntax::parse(if was_model { File::Model } else { File::Certs }, text);
            !new.diagnostics.iter().any(Diagnostic::is_error) && is_model(&new) == was_model
        });
        if is_alike {
            return Ok(());
        }
        let kind = if was_model { "a model" } else { "a certificate" };
        let message =
            format!("`{}` holds {kind}, and is not overwritten with other output", self.path.display());
        Err(Diagnostic::error("output::is_source", message).help("name another file").into())
    }

    /// Lets `write` fill a scratch file, which takes the place of this one only if all goes well.
    fn fill(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Refusal> {
        if is_standard_output(&self.path) {
            return stream(write);
        }
        let written = if self.is_device() {
            fs::OpenOptions::new().append(true).open(&self.path).and_then(|device| buffered(device, write))
        } else {
            self.replace(write)
        };
        match written {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(self.refusal(&error)),
            _ => Ok(()),
        }
    }

    /// The long part of the work goes to a file without a name, so that an interrupt leaves nothing behind.
    fn replace(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let target = self.target()?;
        let mut content =
            tempfile::tempfile_in(target.parent().unwrap_or(&target)).map_err(|error| error.kind())?;
        buffered(&content, write)?;
        content.rewind()?;
        let mut scratch = self.scratch()?;
        io::copy(&mut content, scratch.as_file_mut())?;
        scratch.persist(target).map(drop).map_err(|failure| failure.error)
    }

    /// Whether it is a pipe, `/dev/stdout` or the like, which must not be replaced.
    fn is_device(&self) -> bool {
        let is_stream = self.path.starts_with("/dev/fd")
            || ["/dev/stdout", "/dev/stderr"].map(Path::new).contains(&&*self.path);
        is_stream || fs::metadata(&self.path).is_ok_and(|file| !file.is_file())
    }

    /// The path with links followed.
    fn target(&self) -> io::Result<PathBuf> {
        fs::canonicalize(&self.path).or_else(|_| std::path::absolute(&self.path))
    }

    /// A new file beside the target, with the target's mode if there is one.
    fn scratch(&self) -> io::Result<tempfile::NamedTempFile> {
        let target = self.target()?;
        let old = fs::metadata(&target).ok().map(|old| old.permissions());
        if old.as_ref().is_some_and(fs::Permissions::readonly) {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        let mode = old.clone().unwrap_or(fs::Permissions::from_mode(0o666));
        let folder = target.parent().unwrap_or(&target);
        let scratch = tempfile::Builder::new().prefix(".desvc").permissions(mode).tempfile_in(folder);
        let scratch = scratch.map_err(|error| error.kind())?;
        // The umask has cut the mode. A file system without modes refuses this, and loses nothing.
        let _ = old.map(|old| scratch.as_file().set_permissions(old));
        Ok(scratch)
    }

    fn refusal(&self, error: &io::Error) -> Refusal {
        unwritable(&format!("`{}`", self.path.display()), error)
    }
}
