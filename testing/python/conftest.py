"""The Python package's tests. Each runs in an empty folder, and fails on any warning that it did not expect."""
import warnings

import pytest

import mrcm


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with warnings.catch_warnings():
        warnings.simplefilter("error", mrcm.CaseWarning)
        yield
