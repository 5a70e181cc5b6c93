//! Finds the Z3 library. Every place where it may be is tried, since an old or foreign one may come first.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};

use indexmap::IndexSet;

const ADVICE: &str = "install desvc again, or set DESVC_Z3_DIR to a folder with Z3 5.4 or later";

/// The most symbolic links that are followed from the command to the executable.
const LINKS: usize = 8;

/// The first library that loads and that `accept` takes: where `DESVC_Z3_DIR` says, or else the build's, pip's or the
/// system's. It is never unloaded. An error names all that was tried.
pub fn open<T>(accept: impl Fn(&libloading::Library) -> Result<T, String>) -> Result<T, String> {
    let name = libloading::library_filename("z3");
    let given = env::var_os("DESVC_Z3_DIR").filter(|folder| !folder.is_empty()).map(PathBuf::from);
    let folders: IndexSet<PathBuf> = match &given {
        Some(given) => [given.clone(), given.join("lib"), given.join("bin")].into(),
        None => {
            let from_pip = prefixes().into_iter().flat_map(|prefix| wheel_folders(&prefix));
            option_env!("DESVC_Z3_LIB").map(PathBuf::from).into_iter().chain(from_pip).collect()
        }
    };
    let (mut files, absent): (Vec<_>, Vec<_>) =
        folders.iter().map(|folder| folder.join(&name)).partition(|file| file.exists());
    match given {
        Some(given) if files.is_empty() => {
            return Err(format!("DESVC_Z3_DIR ({}) holds no Z3 library", given.display()));
        }
        Some(_) => {}
        // A bare name leaves the search to the system's loader.
        None => files.push(name.into()),
    }
    let mut failures = Vec::new();
    for file in files {
        // SAFETY: Z3's initialisers set up only its own state.
        let opened = unsafe { libloading::Library::new(&file) }.map_err(|error| error.to_string());
        match opened.and_then(|library| Ok((accept(&library)?, library))) {
            Ok((accepted, library)) => {
                std::mem::forget(library);
                return Ok(accepted);
            }
            Err(reason) => failures.push(format!("{} ({reason})", file.display())),
        }
    }
    failures.extend(absent.iter().map(|file| format!("{} (not there)", file.display())));
    Err(format!("Z3 does not load: {ADVICE}. Tried {}", failures.join(", ")))
}

/// The Python installations that may hold `z3-solver`, if pip has put this executable in the `bin` of one.
fn prefixes() -> Vec<PathBuf> {
    let own = own_paths().into_iter().filter_map(|program| Some(program.parent()?.parent()?.to_owned()));
    let mut prefixes: Vec<PathBuf> = own.collect();
    prefixes.extend(prefixes.iter().filter_map(|prefix| base_of(prefix)).collect::<Vec<_>>());
    // pip installs no second copy of a package that the user or the system already has.
    prefixes.extend(env::var_os("HOME").map(|home| Path::new(&home).join(".local")));
    prefixes.extend(["/usr/local", "/usr"].map(PathBuf::from));
    prefixes.retain(|prefix| prefix.is_absolute());
    prefixes
}

/// The command as it was called, each link on the way, and the executable. uv may link a command into its cache.
fn own_paths() -> Vec<PathBuf> {
    let Ok(executable) = env::current_exe().and_then(fs::canonicalize) else { return Vec::new() };
    let called = PathBuf::from(env::args_os().next().unwrap_or_default());
    let search_path = env::var_os("PATH").unwrap_or_default();
    let mut commands =
        env::split_paths(&search_path).map(|folder| folder.join(&called)).chain([called.clone()]);
    let command = commands.find(|command| command.canonicalize().is_ok_and(|target| target == executable));
    let follow = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    let command = command.and_then(|command| std::path::absolute(command).ok());
    std::iter::successors(command, follow).take(LINKS).chain([executable]).collect()
}

/// The installation whose packages a virtual environment sees too.
fn base_of(prefix: &Path) -> Option<PathBuf> {
    let text = fs::read_to_string(prefix.join("pyvenv.cfg")).ok()?;
    let setting = |key: &str| {
        let mut pairs = text.lines().filter_map(|line| line.split_once('='));
        pairs.find(|(name, _)| name.trim() == key).map(|(_, value)| value.trim())
    };
    let base = Path::new(setting("home")?).parent()?;
    (setting("include-system-site-packages")? == "true").then(|| base.to_owned())
}

/// Where `z3-solver` keeps its library under a prefix: for each Python there, and as `pip install --target` has it.
fn wheel_folders(prefix: &Path) -> Vec<PathBuf> {
    let entries =
        ["lib", "lib64"].into_iter().flat_map(|lib| prefix.join(lib).read_dir()).flatten().flatten();
    let pythons = entries.filter(|entry| entry.file_name().as_encoded_bytes().starts_with(b"py"));
    let sites =
        pythons.flat_map(|python| ["site-packages", "dist-packages"].map(|all| python.path().join(all)));
    let mut sites: Vec<PathBuf> = sites.filter(|site| site.is_dir()).collect();
    sites.sort();
    sites.iter().map(PathBuf::as_path).chain([prefix]).map(|site| site.join("z3/lib")).collect()
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::{base_of, wheel_folders};

    #[test]
    fn every_python_of_a_prefix_and_the_base_of_an_environment_are_found() {
        let folder = tempfile::tempdir().unwrap();
        let (prefix, sites) =
            (folder.path(), ["lib/python3.11/site-packages", "lib/python3.12/site-packages", ""]);
        sites.iter().for_each(|site| fs::create_dir_all(prefix.join(site)).unwrap());
        assert_eq!(wheel_folders(prefix), sites.map(|site| prefix.join(site).join("z3/lib")));

        for (shares, base) in [("true", Some("/opt/python".into())), ("false", None)] {
            let settings = format!("home = /opt/python/bin\ninclude-system-site-packages = {shares}\n");
            fs::write(prefix.join("pyvenv.cfg"), settings).unwrap();
            assert_eq!(base_of(prefix), base);
        }
    }
}
