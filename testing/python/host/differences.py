"""For pytest: the plugin's tests that do not apply to the Python plugin, and why. docs/install.md states the same."""
from fnmatch import fnmatch

import pytest

REASONS = {
    "test_install.py::*": "it is about the compiled build",
    "test_grid_reader.py::test_each_kind_of_grid_starts*": "it shows grids through ParaView's own representations",
    "test_ranks.py::*": "it needs MPI",
    "test_docs.py::test_c_programs*": "it is about the compiled build",
}


def pytest_collection_modifyitems(items):
    for item in items:
        for pattern, reason in REASONS.items():
            if fnmatch(item.nodeid, f"*/{pattern}"):
                item.add_marker(pytest.mark.skip(reason=f"not for the Python plugin: {reason}"))
