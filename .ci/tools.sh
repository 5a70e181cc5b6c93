# shellcheck shell=sh
# Installs what .ci/run needs on Debian: system packages, and the rest under $tools.

missing=
lacks() { missing="$missing $*"; }
command -v cc >/dev/null || lacks build-essential
command -v clang >/dev/null || lacks clang
python3 -c 'import ensurepip, pip' 2>/dev/null || lacks python3-pip python3-venv
command -v npm >/dev/null || lacks nodejs npm
command -v cvc5 >/dev/null || lacks cvc5
command -v nvim >/dev/null || lacks neovim
command -v shellcheck >/dev/null || lacks shellcheck
command -v pdflatex >/dev/null || lacks texlive-latex-base
if [ -n "$missing" ] || [ ! -x "$tools/old-z3/z3" ]; then
    if [ "$(id -u)" -eq 0 ]; then as_root=; else as_root=sudo; fi
    $as_root apt-get update -qq
    # shellcheck disable=SC2086 # The list is split into words.
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing >/dev/null
fi
cargo fmt --version >/dev/null 2>&1 || rustup component add rustfmt
cargo clippy --version >/dev/null 2>&1 || rustup component add clippy

# Debian 12's Z3 4.8.12 proves a false claim. It is unpacked, not installed, for the test that it is refused.
if [ ! -x "$tools/old-z3/z3" ]; then
    mkdir -p "$tools/old-z3"
    (cd "$tools/old-z3" && apt-get download -qq z3 && dpkg -x z3_4.8.12*.deb . && ln -s usr/bin/z3 z3)
fi

python=$tools/python/bin
[ -d "$python" ] || python3 -m venv "$tools/python"
"$python/pip" install --quiet -r python/tests/requirements.txt

# A Rust from conda-forge, which has the standard library of other systems.
other_systems="aarch64-apple-darwin aarch64-unknown-linux-gnu"
if [ ! -d "$tools/conda" ]; then
    command -v micromamba >/dev/null || { echo "install micromamba, which fetches from conda-forge" >&2; exit 1; }
    libraries=$(for system in $other_systems; do echo "rust-std-$system=1.94"; done)
    # shellcheck disable=SC2086 # The list is split into words.
    micromamba create --yes --quiet --prefix "$tools/conda" --channel conda-forge rust=1.94 tree-sitter-cli=0.26.7 $libraries
fi
