//! Generates the parser, and finds or fetches the pinned Z3, which the program loads when it first needs it.

use std::env;
use std::error::Error;
use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::process::Command;

use sha2::{Digest, Sha256};

/// The release of the official `z3-solver` wheel that the prover is tested with. `pyproject.toml` pins it too.
const WHEEL_VERSION: &str = "5.5.0.0";

struct Wheel {
    os: &'static str,
    arch: &'static str,
    /// As pip's `--platform` takes it.
    platform: &'static str,
    sha256: &'static str,
}

const WHEELS: &[Wheel] = &[
    Wheel {
        os: "linux",
        arch: "x86_64",
        platform: "manylinux_2_27_x86_64",
        sha256: "fd14a8733748c4e5a6f8aa458ab592753436c97ee0900a17bcfd6f618bc7d060",
    },
    Wheel {
        os: "linux",
        arch: "aarch64",
        platform: "manylinux_2_38_aarch64",
        sha256: "c5b8e9128dc835a341ab603541e8439af2c8643ee90900f77dc37e8edd6442f4",
    },
    Wheel {
        os: "macos",
        arch: "aarch64",
        platform: "macosx_13_0_arm64",
        sha256: "e891d3a0e31f5899d3beed8345b4565787cb59d9e2bb205ec86a776674096e89",
    },
    Wheel {
        os: "macos",
        arch: "x86_64",
        platform: "macosx_13_0_x86_64",
        sha256: "a48f023c77cbd15a9b1a91289e72a4cf186670478a06434e1bc77c98c76b2374",
    },
];

const OTHER_ROUTES: &str = "set DESVC_Z3_DIR to a folder that holds the Z3 library, release 5.4 or later, \
    or build with `--features vendored` (needs CMake 3.26 and GCC 13 or the like)";

fn main() {
    println!("cargo::rerun-if-changed=grammar");
    println!("cargo::rerun-if-env-changed=DESVC_Z3_DIR");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    if let Err(error) = lalrpop::Configuration::new().set_in_dir("grammar").set_out_dir(&out).process() {
        println!("cargo::error=the grammar does not build: {error}");
    }
    if ["CARGO_FEATURE_VENDORED", "CARGO_FEATURE_WHEEL", "DOCS_RS"]
        .iter()
        .any(|name| env::var_os(name).is_some())
    {
        return;
    }
    match z3_folder(&out) {
        Ok(folder) => {
            println!("cargo::rerun-if-changed={}", folder.display());
            println!("cargo::rustc-env=DESVC_Z3_LIB={}", folder.display());
        }
        Err(cause) => println!("cargo::error=no Z3 for desvc: {cause}. Otherwise {OTHER_ROUTES}."),
    }
}

fn holds_z3(folder: &Path) -> bool {
    ["libz3.so", "libz3.dylib"].iter().any(|name| folder.join(name).exists())
}

/// The folder with the Z3 library. It outlives the build folder, so that an installed binary runs.
fn z3_folder(out: &Path) -> Result<PathBuf, String> {
    if let Some(given) = env::var_os("DESVC_Z3_DIR").map(PathBuf::from) {
        return [given.clone(), given.join("lib"), given.join("bin")]
            .into_iter()
            .find(|folder| holds_z3(folder))
            .and_then(|folder| folder.canonicalize().ok())
            .ok_or_else(|| format!("DESVC_Z3_DIR ({}) holds no Z3 library", given.display()));
    }
    let [os, arch] =
        ["CARGO_CFG_TARGET_OS", "CARGO_CFG_TARGET_ARCH"].map(|name| env::var(name).unwrap_or_default());
    let wheel = WHEELS.iter().find(|wheel| wheel.os == os && wheel.arch == arch);
    let wheel = wheel.ok_or(format!("no wheel of Z3 is pinned for {os} on {arch}"))?;
    check_glibc(wheel)?;
    let home = data_folder(out)?.join(format!("z3-{WHEEL_VERSION}-{}", wheel.platform));
    if !holds_z3(&home.join("lib")) {
        let scratch = home.with_file_name(format!("download-{}", std::process::id()));
        let fetched = fetch(wheel, &scratch, &home);
        let _ = fs::remove_dir_all(&scratch);
        // Another build may have won the race to put it there.
        if !holds_z3(&home.join("lib")) {
            fetched.map_err(|error| format!("it could not be put in {}: {error}", home.display()))?;
        }
    }
    Ok(home.join("lib"))
}

/// A wheel for Linux names the oldest glibc on which it loads. pip does not check that for a given `--platform`.
fn check_glibc(wheel: &Wheel) -> Result<(), String> {
    let minor = |text: &str, prefix: &str| -> Option<u32> {
        text.strip_prefix(prefix)?.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
    };
    let is_native = env::var_os("HOST") == env::var_os("TARGET");
    let answer = Command::new("getconf").arg("GNU_LIBC_VERSION").output().ok().filter(|_| is_native);
    let found = answer.and_then(|answer| minor(&String::from_utf8_lossy(&answer.stdout), "glibc 2."));
    match (minor(wheel.platform, "manylinux_2_"), found) {
        (Some(needed), Some(found)) if found < needed => {
            Err(format!("its wheel needs glibc 2.{needed}, and this system has 2.{found}"))
        }
        _ => Ok(()),
    }
}

/// What root builds, other users run. So root's copy of Z3 does not go under its home, which they cannot read.
fn data_folder(out: &Path) -> Result<PathBuf, String> {
    let chosen = env::var_os("XDG_DATA_HOME").map(PathBuf::from).filter(|folder| folder.is_absolute());
    let shared = Path::new("/usr/local/lib/desvc");
    let is_root = fs::metadata(out).is_ok_and(|folder| folder.uid() == 0);
    if chosen.is_none() && is_root && fs::create_dir_all(shared).is_ok() && set_mode(shared, 0o755).is_ok() {
        return Ok(shared.to_owned());
    }
    let data = chosen.or_else(|| env::var_os("HOME").map(|home| Path::new(&home).join(".local/share")));
    Ok(data.ok_or("neither XDG_DATA_HOME nor HOME is set")?.join("desvc"))
}

/// Downloads and checks the wheel in `scratch`, then moves its `lib` and `bin` to `home` at once.
fn fetch(wheel: &Wheel, scratch: &Path, home: &Path) -> Result<(), Box<dyn Error>> {
    fs::create_dir_all(scratch)?;
    let package = format!("z3-solver=={WHEEL_VERSION}");
    let download =
        ["pip", "download", "--no-deps", "--only-binary=:all:", "--platform", wheel.platform, &package];
    python(scratch, &download)?;
    let file = fs::read_dir(scratch)?.next().ok_or("pip saved no wheel")??.path();
    let found = format!("{:x}", Sha256::digest(fs::read(&file)?));
    if found != wheel.sha256 {
        return Err(format!("the wheel's SHA-256 is {found}, not {}", wheel.sha256).into());
    }
    fs::rename(file, scratch.join("wheel.zip"))?;
    python(scratch, &["zipfile", "-e", "wheel.zip", "."])?;
    let kept = scratch.join("kept");
    fs::create_dir(&kept)?;
    fs::rename(scratch.join("z3/lib"), kept.join("lib"))?;
    fs::rename(scratch.join(format!("z3_solver-{WHEEL_VERSION}.data/data/bin")), kept.join("bin"))?;
    open_to_all(&kept)?;
    if home.exists() && !holds_z3(&home.join("lib")) {
        fs::rename(home, scratch.join("damaged"))?;
    }
    Ok(fs::rename(kept, home)?)
}

fn set_mode(path: &Path, mode: u32) -> std::io::Result<()> {
    fs::set_permissions(path, fs::Permissions::from_mode(mode))
}

/// Lets everyone read and run what is under `path`, whatever the umask.
fn open_to_all(path: &Path) -> std::io::Result<()> {
    if path.is_dir() {
        fs::read_dir(path)?.try_for_each(|entry| open_to_all(&entry?.path()))?;
    }
    set_mode(path, 0o755)
}

/// Runs `python3 -m ARGS` in `folder`. pip's guards for installing are off: nothing is installed, and the hash is
/// checked here.
fn python(folder: &Path, args: &[&str]) -> Result<(), String> {
    let settings = [
        ("PIP_REQUIRE_VIRTUALENV", "0"),
        ("PIP_REQUIRE_HASHES", "0"),
        ("PIP_DISABLE_PIP_VERSION_CHECK", "1"),
    ];
    let output = Command::new("python3").arg("-m").args(args).envs(settings).current_dir(folder).output();
    let advice = "install Python 3 with pip (Debian: apt-get install python3-pip)";
    let output = output.map_err(|error| format!("python3 does not start ({error}); {advice}"))?;
    let errors = String::from_utf8_lossy(&output.stderr).split_whitespace().collect::<Vec<_>>().join(" ");
    match output.status.success() {
        true => Ok(()),
        false if errors.contains("No module named") => Err(format!("{errors}; {advice}")),
        false => Err(format!("`python3 -m {}` failed: {errors}", args[0])),
    }
}
