"""The example that needs no ParaView."""
import re
from pathlib import Path

from floods import ROOT, python


def test_the_ensemble_orders_its_percentiles_within_the_oil_that_can_move():
    printed, complaints = python(ROOT / "examples/ensemble.py", "--count", "4", "--output", "here")
    p10, p50, p90 = map(float, re.findall(r"P\d0: (\d+)", printed))
    assert 400 * 400 * 10 * 0.2 * 0.8 > p10 > p50 > p90 > 0
    assert Path("here/ensemble.png").exists() and "Warning" not in complaints
