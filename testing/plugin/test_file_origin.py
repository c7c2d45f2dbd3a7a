"""Wells placed by x= and y= on rock whose file has an origin, by every way from that file to a well."""
import pytest
from numpy.testing import assert_allclose
from vtkmodules.util.numpy_support import vtk_to_numpy

from common import cell_array, pv, update
from support import CLOSED, fetch


def rock_file(folder, corner):
    """20 by 20 cells of 10."""
    centres = range(corner + 5, corner + 200, 10)
    path = folder / "map.csv"
    path.write_text("x,y,perm\n" + "".join(f"{x},{y},100\n" for y in centres for x in centres))
    return str(path)


def case(place):
    return {**CLOSED, "Wells": f"I x={place} y={place} rate=1\nP i=1 j=1 rate=-1"}


def assert_injector_at(source, place):
    peak, bounds = cell_array(source, "Pressure", 0).argmax(), [0] * 6
    fetch(source).GetCellBounds(peak, bounds)
    assert_allclose(bounds[:4], [place - 5, place + 5] * 2)
    assert_allclose(vtk_to_numpy(fetch(pv.MRCMWells(Input=source)).GetPoints().GetData())[0, :2], place)


@pytest.mark.parametrize("corner, given, place, words", [
    (1000, 1125, 1125, None), (1000, 125, 1125, "counted from zero at the file's corner"),
    (50, 125, 125, "Give i= and j= to leave no doubt")])
def test_every_way_places_the_wells_alike(corner, given, place, words, tmp_path, log):
    path, results = rock_file(tmp_path, corner), str(tmp_path / "run.h5")
    reader = pv.MRCMRockReader(FileName=path)
    part = pv.ExtractSubset(Input=reader, VOI=[3, 18, 3, 18, 0, 0])
    run = pv.MRCMSimulation(Rock="File", FileName=path, ReportSteps=1, **case(given))
    for source in (run, pv.MRCMSimulateRock(Input=reader, ReportSteps=1, **case(given)),
                   pv.MRCMSimulateRock(Input=part, ReportSteps=1, ResultFileName=results, **case(given)),
                   pv.MRCMVelocity(Input=reader, **case(given)), pv.MRCMVelocity(Input=part, **case(given)),
                   pv.MRCMVelocity(Input=run, UseInputSettings=0, **case(given))):
        assert_injector_at(source, place)
        assert_injector_at(pv.MRCMVelocity(Input=source), place)
        assert not words or log.take().count(words) == 1
    assert_injector_at(pv.MRCMResultReader(FileName=results), place)


def test_a_run_that_began_at_zero_goes_on_with_its_wells(tmp_path, log):
    settings = {"ResultFileName": str(tmp_path / "run.h5"), **case(125)}
    update(pv.MRCMSimulation(Rock="File", FileName=rock_file(tmp_path, 0), EndTime=0.01, ReportSteps=1, **settings))
    resumed = pv.MRCMSimulateRock(Input=pv.MRCMRockReader(FileName=rock_file(tmp_path, 50)), EndTime=0.02,
                                  ReportSteps=2, Resume=1, **settings)
    assert_injector_at(resumed, 175)
    assert_injector_at(pv.MRCMVelocity(Input=resumed), 175)
    assert log.take().count("as they were in the run that is resumed") == 1
