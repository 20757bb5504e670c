# shellcheck shell=bash
# What the scripts here share. Each runs from the root of the checkout, on Debian or Ubuntu.

PATH=$PWD/target/release:$PWD/target/release/examples:$PWD/target/venv/bin:$PATH

as_root() {
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

# install_debian_packages PACKAGE...: installs those, and Java for Hadoop and Spark.
install_debian_packages() {
    local packages=("$@")
    command -v javac >/dev/null || packages+=(default-jdk-headless)
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq -y --no-install-recommends "${packages[@]}" >/dev/null
}

install_python_packages() {
    python3 -m venv target/venv
    target/venv/bin/pip install -q --no-compile -r .ci/requirements.txt -r bench/requirements.txt
}

# with_oldest_rust COMMAND...: runs a command with the oldest Rust that Cargo.toml allows.
oldest_rust=$(sed -n 's/^rust-version = "\(.*\)"$/\1/p' Cargo.toml).0
oldest_rust_prefix=$PWD/target/rust-$oldest_rust
with_oldest_rust() {
    local run=(rustup run --install "$oldest_rust")
    if command -v micromamba >/dev/null; then
        [ -d "$oldest_rust_prefix" ] ||
            micromamba create --quiet --yes --prefix "$oldest_rust_prefix" --channel conda-forge "rust=$oldest_rust"
        run=(micromamba run --prefix "$oldest_rust_prefix")
    fi
    [[ $("${run[@]}" rustc --version) == "rustc $oldest_rust "* ]]
    "${run[@]}" "$@"
}
