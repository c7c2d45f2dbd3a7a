#!/bin/bash
# Installs the Debian 12 packages that are missing, and builds.
#   bootstrap.sh              the plugin and the C library, in build/
#   bootstrap.sh tests        also the tests
#   bootstrap.sh benchmarks   also the tests, and OPM Flow to compare with
#   bootstrap.sh ci           also the linters, with warnings as errors
#   bootstrap.sh paraview6    the plugin for conda-forge's ParaView 6, in build-paraview6/; needs micromamba
#   bootstrap.sh core         the C library alone, in build-core/
#   bootstrap.sh serial       the C library without MPI, hypre or ScaLAPACK, in build-serial/
#   bootstrap.sh serial-tests also its tests
#   bootstrap.sh sanitize     the C library and its tests under the sanitizers, in build-sanitize/
set -euo pipefail
cd "$(dirname "$0")"

serial=(gcc g++ cmake ninja-build libhdf5-dev liblapacke-dev libopenblas-dev libsuitesparse-dev)
core=("${serial[@]}" libopenmpi-dev libhypre-dev libscalapack-openmpi-dev)
paraview=(paraview paraview-dev python3-paraview python3-numpy python3-matplotlib libglew-dev libfreetype-dev libqt5svg5
    libgl1-mesa-dri xvfb xauth)
icons_and_help=(qtbase5-dev qttools5-dev qtxmlpatterns5-dev-tools)
packaging=(dpkg-dev file)
plugin=("${paraview[@]}" "${icons_and_help[@]}" "${packaging[@]}")
tests=(openmpi-bin libcmocka-dev python3-pytest python3-scipy python3-h5py pkgconf)
linters=(git clang-format clang-tidy libomp-dev flake8 shellcheck mypy python3-venv)

preset=${1:-default}
case $preset in
default) packages=("${core[@]}" "${plugin[@]}") ;;
tests) packages=("${core[@]}" "${plugin[@]}" "${tests[@]}") ;;
benchmarks) packages=("${core[@]}" "${plugin[@]}" "${tests[@]}" libopm-simulators-bin) preset=tests ;;
ci) packages=("${core[@]}" "${plugin[@]}" "${tests[@]}" "${linters[@]}") ;;
paraview6) exec plugin/paraview6/run sh -c 'cmake --preset paraview6 --log-level=WARNING && cmake --build --preset paraview6' ;;
core) packages=("${core[@]}") ;;
serial) packages=("${serial[@]}") ;;
serial-tests) packages=("${serial[@]}" libcmocka-dev) ;;
sanitize) packages=("${core[@]}" openmpi-bin libcmocka-dev) ;;
*) echo "usage: $0 [tests | benchmarks | ci | paraview6 | core | serial | serial-tests | sanitize]" >&2 && exit 2 ;;
esac

install_missing() {
    local package missing=() as_root=()
    if ! command -v apt-get >/dev/null; then
        echo "This system has no apt-get, so nothing is installed. docs/install.md lists what the build needs."
        return
    fi
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
    done
    [[ ${#missing[@]} -gt 0 ]] || return 0

    echo "Installing Debian packages: ${missing[*]}"
    if [[ $EUID -ne 0 ]]; then
        command -v sudo >/dev/null || { echo "That needs root, and there is no sudo: ask for them." >&2 && exit 1; }
        as_root=(sudo)
    fi
    "${as_root[@]}" apt-get update -qq || echo "Some package lists could not be updated; going on with the rest." >&2
    # python3-paraview conflicts with python3-vtk9. Removing anything is left to the user.
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -q --no-install-recommends --no-remove -o Dpkg::Use-Pty=0 "${missing[@]}"
}

install_missing "${packages[@]}"

# Debian's tools and libraries come before those of pyenv or conda.
PATH=/usr/bin:$PATH
cmake --preset "$preset" --log-level=WARNING
cmake --build --preset "$preset"
