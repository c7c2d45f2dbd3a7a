"""A well's name in saved files, and the warnings about wells as ParaView shows them."""
import csv
from xml.etree import ElementTree

import pytest

from common import history, pv, times, update
from support import CLOSED


def flood(name):
    return pv.MRCMSimulation(Rock="Uniform", Cells=[4, 4, 1], ReportSteps=1, **CLOSED,
                             Wells=f"# wells\r{name} i=1 j=1 rate=1\rP i=4 j=4 rate=-1")


def saved_columns(source, path):
    pv.SaveData(str(path), pv.OutputPort(source, 1), **({"DataMode": "Ascii"} if path.suffix == ".vtt" else {}))
    if path.suffix == ".vtt":
        return [array.get("Name") for array in ElementTree.parse(path).iter("DataArray")]
    with open(path, encoding="utf-8") as file:
        return next(csv.reader(file))


@pytest.mark.parametrize("name", ["P-1", "15/9-F-12", "Poço", "O'Neil,2;a>b", '<x>&"', 'A&amp;""B'])
@pytest.mark.parametrize("updated", [True, False])
def test_names_are_saved_as_they_are(name, updated, tmp_path):
    source = update(flood(name)) if updated else flood(name)
    for path in tmp_path / "history.csv", tmp_path / "history.vtt":
        assert f"{name}:OilRate" in saved_columns(source, path)
        assert f"{name}:OilRate" in history(source)


@pytest.mark.parametrize("name", ["+A", "@A"])
def test_a_name_that_starts_a_formula_is_warned_of(name, tmp_path, log):
    assert f"{name}:OilRate" in saved_columns(flood(name), tmp_path / "history.csv")
    text = log.take()
    assert text.count("formula") == 1 and f"well {name}:" in text


def test_a_run_and_a_flow_filter_each_warn_once(log):
    wells = "I i=1 j=1 rate=1\nP i=8 j=8 bhp=0 radius=0.001\nQ i=4 j=4 bhp=99 radius=0.001"
    source = update(pv.MRCMSimulation(Rock="Uniform", Cells=[8, 8, 1], ReportSteps=3, Wells=wells))
    for proxy in source, pv.MRCMFlowDiagnostics(Input=source):
        for time in times(source):
            proxy.UpdatePipeline(time)
        text = log.take()
        assert text.count("well Q injects") == text.count("XMinCondition and XMaxCondition") == 1
