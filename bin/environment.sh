# Sourced by the other scripts.
export BUNDLE_SILENCE_ROOT_WARNING=1
# rustup's directory is on the PATH only in a login shell.
export PATH="$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"
