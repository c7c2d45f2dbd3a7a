"""For pytest: the plugin's tests that do not apply to the Python plugin, and why. docs/install.md states the same."""
from fnmatch import fnmatch

import pytest

REASONS = {
    "it is about the compiled build": ["test_install.py::", "test_docs.py::test_c_programs"],
    "it runs on one rank": ["test_ranks.py::"],
    "it simulates within Apply": ["test_live.py::"],
    "it shows data through ParaView's own representations": [
        "test_grid_reader.py::test_each_kind_of_grid_starts",
        "test_display.py::test_a_flood_shows_its_wells_by_itself",
        "test_display.py::test_a_chart_compares_a_well",
        "test_gui.py::test_from_a_deck_to_a_flood",
        "test_gui.py::test_a_deck_needs_only_open_and_apply",
        "test_gui.py::test_the_picture_and_the_charts"],
}


def pytest_collection_modifyitems(items):
    for item in items:
        for reason, starts in REASONS.items():
            if any(fnmatch(item.nodeid, f"*/{start}*") for start in starts):
                item.add_marker(pytest.mark.skip(reason=f"not for the Python plugin: {reason}"))
