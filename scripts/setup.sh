# Sourced by the other scripts: installs what is missing, and makes HiGHS build only once.
# shellcheck shell=bash

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
TARGET=${CARGO_TARGET_DIR:-$ROOT/target}

is_present() {
  case $1 in
    libclang) compgen -G '/usr/lib/llvm-*/lib/libclang.so*' >/dev/null || compgen -G '/usr/lib*/libclang.so*' >/dev/null ||
      [ -n "${LIBCLANG_PATH:-}" ] || [ "$(uname)" = Darwin ] ;;
    venv) python3 -c 'import ensurepip' 2>/dev/null ;;
    *) PATH=$PATH:/usr/sbin command -v "$1" >/dev/null ;;
  esac
}

# Each argument is TOOL:DEBIAN-PACKAGE.
need() {
  local pair missing=() sudo=()
  for pair in "$@"; do
    is_present "${pair%%:*}" || missing+=("${pair#*:}")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  if ! command -v apt-get >/dev/null; then
    echo "Please install what Debian calls: ${missing[*]}" >&2
    exit 1
  fi
  echo "Installing with apt-get: ${missing[*]}" >&2
  [ "$(id -u)" = 0 ] || sudo=(sudo)
  "${sudo[@]}" apt-get update -qq >&2
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# Installs Python packages into an environment of the project's own, and puts that first on the PATH.
need_python() {
  local folder=$TARGET/${WASTEOPT_VENV:-python}
  need python3:python3 venv:python3-venv
  [ -x "$folder/bin/pip" ] || python3 -m venv "$folder"
  echo "Installing with pip, into $folder: $*" >&2
  "$folder/bin/pip" install --quiet "$@" >&2
  PATH=$folder/bin:$PATH
}

if ! command -v cargo >/dev/null; then
  echo "Please install Rust 1.95 or later, for example with rustup." >&2
  exit 1
fi
need cmake:cmake make:make c++:g++ libclang:libclang-dev ccache:ccache

# Cargo builds HiGHS anew for each profile, for clippy and in each clone; ccache turns that into a copy.
export CMAKE_C_COMPILER_LAUNCHER=ccache CMAKE_CXX_COMPILER_LAUNCHER=ccache CCACHE_BASEDIR=$TARGET CCACHE_NOHASHDIR=1

build() {
  [ -x "$TARGET/release/wasteopt" ] || echo "Building. The first time this takes about 15 minutes on two cores, most of it for HiGHS." >&2
  cargo build --release --locked --quiet --manifest-path "$ROOT/Cargo.toml"
}
