"""What `cmake --install` and the Debian package leave, used from another place."""
import re
import shlex

import pytest

from support import BUILD, IS_PARAVIEW_6, ROOT, WITH_MPI, run


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")
    run("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved")


def installed(prefix, name):
    [path] = prefix.rglob(name)
    return path


def test_the_installed_plugin_runs_the_installed_example(prefix, tmp_path):
    plugin = installed(prefix, "MRCM.so")
    for library in prefix.rglob("*.so"):
        assert str(ROOT) not in run("readelf", "--dynamic", library).replace(str(prefix), "")
    run("pvpython", "--dr", installed(prefix, "flood.py"), folder=tmp_path, PV_PLUGIN_PATH=str(plugin.parent))
    assert (tmp_path / "output/flood.png").exists() and (tmp_path / "output/flood.pvd").exists()


def test_a_c_program_builds_with_cmake_and_with_pkg_config(prefix, tmp_path):
    source = installed(prefix, "five_spot.c")
    run("cmake", "-S", source.parent, "-B", tmp_path, "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", tmp_path)
    assert "recovery" in run(tmp_path / "five_spot", folder=tmp_path).lower()

    flags = run("pkg-config", "--cflags", "--libs", "mrcm", PKG_CONFIG_PATH=str(installed(prefix, "mrcm.pc").parent))
    run("cc", "-std=c11", source, "-o", tmp_path / "plain", *shlex.split(flags))
    assert "libmrcm.so.1" in run("readelf", "--dynamic", tmp_path / "plain")


def test_the_library_exports_its_headers_and_nothing_else(prefix):
    headers = "".join(path.read_text() for path in prefix.rglob("mrcm/*.h"))
    declared = set(re.findall(r"^MRCM_API [^(;]*\b(mrcm_\w+)\(", headers, re.MULTILINE))
    symbols = run("nm", "--dynamic", "--defined-only", "--format=just-symbols", installed(prefix, "libmrcm.so"))
    assert set(symbols.split()) == declared


@pytest.mark.skipif(IS_PARAVIEW_6, reason="the package is for Debian's ParaView")
def test_the_debian_package_names_its_dependencies_and_loads_by_itself(tmp_path):
    run("cpack", "-B", tmp_path, folder=BUILD)
    [package] = tmp_path.glob("mrcm_*.deb")
    depends = run("dpkg-deb", "--field", package, "Depends")
    for name in "paraview (>= ", "paraview (<< ", "libcholmod", "libhdf5", "libgomp1":
        assert name in depends
    assert all((name in depends) == WITH_MPI for name in ["libhypre", "libscalapack", "libopenmpi"])
    run("dpkg-deb", "--extract", package, tmp_path / "root")
    plugin = tmp_path / "root/usr/bin/plugins/MRCM/MRCM.so"
    assert plugin.exists() and tmp_path / "root" in plugin.resolve().parents
