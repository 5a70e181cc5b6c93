//! Generates the parser, and finds or fetches the pinned Z3.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use sha2::{Digest, Sha256};

/// The release of the official `z3-solver` wheel that the prover is tested with.
const WHEEL_VERSION: &str = "5.5.0.0";

/// The SHA-256 of that wheel, by operating system and architecture.
const WHEEL_HASHES: &[(&str, &str, &str)] =
    &[("linux", "x86_64", "fd14a8733748c4e5a6f8aa458ab592753436c97ee0900a17bcfd6f618bc7d060")];

const ADVICE: &str = "Either install Python 3 with pip (Debian: apt-get install python3-pip), \
    or set DESVC_Z3_DIR to a folder that holds the Z3 library, release 5.4 or later, \
    or build with `--features vendored` (needs CMake 3.26 and GCC 13 or the like).";

fn main() {
    println!("cargo::rerun-if-changed=grammar");
    println!("cargo::rerun-if-env-changed=DESVC_Z3_DIR");
    let generated = lalrpop::Configuration::new()
        .set_in_dir("grammar")
        .set_out_dir(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"))
        .process();
    if let Err(error) = generated {
        println!("cargo::error=the grammar does not build: {error}");
    }
    if env::var_os("CARGO_FEATURE_VENDORED").is_some() || env::var_os("DOCS_RS").is_some() {
        return;
    }
    match z3_folder() {
        Ok(folder) => {
            let folder = folder.display();
            println!("cargo::rerun-if-changed={folder}");
            println!("cargo::rustc-link-search=native={folder}");
            println!("cargo::rustc-link-arg=-Wl,-rpath,{folder}");
            println!("cargo::rustc-env=DESVC_Z3_LIB={folder}");
        }
        Err(cause) => println!("cargo::error=no Z3 to link: {cause}. {ADVICE}"),
    }
}

fn holds_z3(folder: &Path) -> bool {
    ["libz3.so", "libz3.dylib"].iter().any(|name| folder.join(name).exists())
}

/// The folder with the Z3 library. It outlives the build folder, so that an installed binary runs.
fn z3_folder() -> Result<PathBuf, String> {
    if let Some(given) = env::var_os("DESVC_Z3_DIR").map(PathBuf::from) {
        return [given.clone(), given.join("lib"), given.join("bin")]
            .into_iter()
            .find(|folder| holds_z3(folder))
            .and_then(|folder| folder.canonicalize().ok())
            .ok_or_else(|| format!("DESVC_Z3_DIR ({}) holds no Z3 library", given.display()));
    }
    let data = env::var_os("XDG_DATA_HOME")
        .map(PathBuf::from)
        .filter(|folder| folder.is_absolute())
        .or_else(|| env::var_os("HOME").map(|home| Path::new(&home).join(".local/share")))
        .ok_or("neither XDG_DATA_HOME nor HOME is set")?;
    let home = data.join("desvc").join(format!("z3-{WHEEL_VERSION}"));
    if !holds_z3(&home.join("lib")) {
        let scratch = home.with_file_name(format!("download-{}", std::process::id()));
        let fetched = fetch(&scratch, &home);
        let _ = fs::remove_dir_all(&scratch);
        // Another build may have won the race to put it there.
        if !holds_z3(&home.join("lib")) {
            fetched.map_err(|error| error.to_string())?;
        }
    }
    Ok(home.join("lib"))
}

/// Downloads and checks the wheel in `scratch`, then moves its `lib` and `bin` to `home` at once.
fn fetch(scratch: &Path, home: &Path) -> Result<(), Box<dyn std::error::Error>> {
    let (os, arch) = (env::var("CARGO_CFG_TARGET_OS")?, env::var("CARGO_CFG_TARGET_ARCH")?);
    let (.., expected) = WHEEL_HASHES
        .iter()
        .find(|pin| pin.0 == os && pin.1 == arch)
        .ok_or(format!("no wheel is pinned for {os} on {arch}"))?;
    fs::create_dir_all(scratch)?;
    let package = format!("z3-solver=={WHEEL_VERSION}");
    python(scratch, &["pip", "download", "--no-deps", "--only-binary=:all:", &package])?;
    let wheel = fs::read_dir(scratch)?.next().ok_or("pip saved no wheel")??.path();
    let found = format!("{:x}", Sha256::digest(fs::read(&wheel)?));
    if found != *expected {
        return Err(format!("the wheel's SHA-256 is {found}, not {expected}").into());
    }
    fs::rename(wheel, scratch.join("wheel.zip"))?;
    python(scratch, &["zipfile", "-e", "wheel.zip", "."])?;
    let unpacked = scratch.join("z3");
    let programs = format!("z3_solver-{WHEEL_VERSION}.data/data/bin");
    fs::rename(scratch.join(programs), unpacked.join("bin"))?;
    #[cfg(unix)]
    fs::set_permissions(unpacked.join("bin/z3"), std::os::unix::fs::PermissionsExt::from_mode(0o755))?;
    Ok(fs::rename(unpacked, home)?)
}

/// Runs `python3 -m ARGS` in `folder`.
fn python(folder: &Path, args: &[&str]) -> Result<(), String> {
    let output = Command::new("python3").arg("-m").args(args).current_dir(folder).output();
    let output = output.map_err(|error| format!("python3 does not start ({error})"))?;
    if output.status.success() {
        return Ok(());
    }
    let errors = String::from_utf8_lossy(&output.stderr);
    Err(format!("`python3 -m {}` failed: {}", args[0], errors.lines().last().unwrap_or("")))
}
