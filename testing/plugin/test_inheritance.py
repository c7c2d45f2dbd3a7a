"""Wells that filters take from their input keep their place and their clock, or are refused."""
import numpy as np
import pytest
from numpy.testing import assert_allclose
from vtkmodules.util.numpy_support import vtk_to_numpy

from common import assign, cell_array, pv
from support import CLOSED, fetch, last_error, produce

WELLS = "I i=8 j=6 rate=1\nP i=14 j=11 bhp=0 radius=0.01\nI from=0.15 rate=3"
PLACES = [[7.5, 5.5], [13.5, 10.5]]
THICKNESS = 2


def flood(**properties):
    return pv.MRCMSimulation(**{"Rock": "Uniform", "Cells": [20, 16, 1], "DomainSize": [20, 16, THICKNESS],
                                "TimeUnit": "Time", "EndTime": 0.3, "ReportSteps": 3, "Wells": WELLS, **CLOSED,
                                **properties})


def drawn(source, time=0.0):
    return vtk_to_numpy(fetch(pv.MRCMWells(Input=source), time).GetPoints().GetData())[:, :2]


def injector(source, time=0.0):
    """The centre of the cell with the highest pressure, and the rate out of it."""
    flow = pv.MRCMVelocity(Input=source, OutputFaceFlux=1)
    peak, bounds = cell_array(flow, "Pressure", time).argmax(), [0] * 6
    fetch(flow, time).GetCellBounds(peak, bounds)
    return [np.mean(bounds[:2]), np.mean(bounds[2:4]), cell_array(flow, "FaceFlux", time)[peak].sum()]


def saved(source, folder, extension, stamped):
    """Without stamps, the series is as version 1.0 saved it."""
    if not stamped:
        source = pv.PassArrays(Input=source, CellDataArrays=["Permeability", "Porosity", "Saturation"],
                               FieldDataArrays=["MRCMSettings"])
    series = {"WriteTimeSteps": 1} if extension == "pvd" else {"Writetimestepsasfileseries": 1}
    pv.SaveData(str(folder / f"series.{extension}"), source, **series)
    return pv.OpenDataFile([str(path) for path in sorted(folder.glob(f"*.{extension}"))])


def subset(source, **properties):
    return pv.ExtractSubset(Input=source, VOI=[4, 18, 2, 14, 0, 0], **properties)


def test_a_subset_keeps_its_wells_through_a_chain_of_filters():
    part = subset(flood())
    for source in part, pv.ExtractSubset(Input=pv.MRCMFlowDiagnostics(Input=part), VOI=[6, 16, 3, 13, 0, 0]):
        assert_allclose(drawn(source), PLACES)
        assert_allclose(injector(source, 0.2), [*PLACES[0], 3])


def test_sampled_and_resampled_frames_keep_their_wells_and_thickness():
    sampled = subset(flood(), SampleRateI=2, SampleRateJ=3, SampleRateK=2)
    assert_allclose(drawn(sampled), [[7, 6.5], [13, 9.5]])
    flow = pv.MRCMVelocity(Input=sampled)
    between = cell_array(flow, "Velocity", 0).reshape(4, 7, 3)[:, 3, 0]
    assert between.sum() * 3 * THICKNESS == pytest.approx(1)

    resampled = pv.ResampleToImage(Input=flood(), SamplingDimensions=[61, 49, 1])
    assert_allclose(drawn(resampled), PLACES, atol=1e-4)
    assert_allclose(injector(resampled), [*PLACES[0], 1], atol=1e-4)


def test_an_image_that_is_moved_takes_its_wells_along():
    image = fetch(flood(), 0.2)
    image.SetOrigin(3, -1, 0)
    assert_allclose(drawn(pv.ExtractSubset(Input=produce(image), VOI=[1, 15, 1, 12, 0, 0])), np.add(PLACES, [3, -1]))
    assert_allclose(injector(produce(image)), [10.5, 4.5, 3])


@pytest.mark.parametrize("change", [{"Scale": [0.5, 0.5, 1]}, {"Rotate": [0, 0, 180], "Translate": [20, 16, 0]}])
def test_a_transformed_frame_is_refused(change, log):
    transform = pv.Transform(Input=flood())
    assign(transform.Transform, **change)
    for make in pv.MRCMVelocity, pv.MRCMWells:
        source = make(Input=pv.ResampleToImage(Input=transform, SamplingDimensions=[21, 17, 1]))
        source.UpdatePipeline()
        assert "the wells cannot be placed" in last_error(source) and last_error(source) in log.take()


def test_what_a_subset_cuts_off_is_named_once(log):
    frames = flood(Cells=[20, 16, 4], XMinCondition="Pressure", XMinValue=0, Wells="I i=8 j=6 rate=1\nJ i=1 j=1 rate=1")
    flow = pv.MRCMVelocity(Input=pv.ExtractSubset(Input=frames, VOI=[4, 18, 2, 14, 1, 4]))
    for time in 0, 0.1:
        flow.UpdatePipeline(time)
    text = log.take()
    assert [text.count(words) for words in ("well J lies outside", "well I has layers", "XMinCondition now")] == [1] * 3
    assert len(drawn(flow)) == 4


def test_the_clock_is_the_frames_own():
    frames = flood()
    scaled = pv.TemporalShiftScale(Input=frames, Scale=365, PostShift=10)
    interpolated = pv.TemporalInterpolator(Input=frames)
    for source, time, rate in [(scaled, 46.5, 1), (scaled, 83, 3), (pv.MRCMVelocity(Input=scaled), 46.5, 1),
                               (pv.ForceTime(Input=frames, ForcedTime=0.2), 0, 3), (interpolated, 0.13, 1),
                               (interpolated, 0.17, 3), (pv.CellDatatoPointData(Input=frames, PassCellData=1), 0.2, 3)]:
        assert_allclose(injector(source, time), [*PLACES[0], rate])


def test_a_lost_clock_is_refused_only_where_it_matters(log):
    frames = flood()
    flow = pv.MRCMVelocity(Input=pv.TemporalInterpolator(Input=pv.TemporalShiftScale(Input=frames, Scale=365)))
    flow.UpdatePipeline(40)
    assert "time on their clock is not known" in last_error(flow) and last_error(flow) in log.take()
    frames.Wells = WELLS.rpartition("\n")[0]
    assert cell_array(flow, "Pressure", 40).argmax() == 5 * 20 + 7


@pytest.mark.parametrize("extension", ["vti", "pvd"])
@pytest.mark.parametrize("stamped", [True, False])
def test_a_saved_series_keeps_place_and_clock(tmp_path, extension, stamped):
    series = saved(flood(), tmp_path, extension, stamped)
    source = pv.TemporalShiftScale(Input=subset(series, SampleRateI=2), Scale=365)
    assert_allclose(injector(source, 36.5), [7, 5.5, 1])
    assert_allclose(injector(source, 73), [7, 5.5, 3])


def test_a_part_that_was_saved_without_a_stamp_is_doubted(tmp_path, log):
    assert_allclose(drawn(saved(subset(flood()), tmp_path, "pvd", stamped=True)), PLACES)
    drawn(saved(subset(flood()), tmp_path, "vti", stamped=False))
    assert "saved as part of a larger grid" in log.take()


def test_a_flood_of_a_subset_has_wells_of_its_own():
    again = pv.MRCMSimulateRock(Input=subset(flood()), Wells="A i=1 j=2 rate=1\nB x=17.2 y=9.9 rate=-1", **CLOSED)
    assert_allclose(drawn(again), [[4.5, 3.5], [17.5, 9.5]])
    assert_allclose(injector(again), [4.5, 3.5, 1])
