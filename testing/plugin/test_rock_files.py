"""The rock reader on what NumPy and h5py write, and among ParaView's own readers."""
import h5py
import numpy as np
import pytest

from common import cell_array, pv, update
from support import CLOSED, last_error

K, J, I_ = np.mgrid[1:5, 1:4, 1:3]
CODES = I_ + 10 * J + 100 * K


def read(path, **settings):
    """The permeability, indexed [k, j, i]."""
    reader = update(pv.MRCMRockReader(FileName=str(path), **settings))
    shape = np.array(reader.GetDataInformation().GetExtent()[5::-2])
    return cell_array(reader, "Permeability").reshape(*shape, -1).squeeze()


@pytest.mark.parametrize("order", "CF")
def test_npy_of_the_usual_types(tmp_path, order):
    for dtype in "<f8", ">f8", "<f4", "<f2", "<i8", ">i4", "<i2", "<u2", "<u8":
        np.save(tmp_path / "rock.npy", CODES.astype(dtype, order=order))
        assert np.array_equal(read(tmp_path / "rock.npy"), CODES)


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("axis", [0, -1])
def test_npy_with_three_components(tmp_path, order, axis):
    np.save(tmp_path / "rock.npy", np.stack([CODES, 2 * CODES, 3 * CODES], axis).copy(order))
    assert np.array_equal(read(tmp_path / "rock.npy"), CODES[..., None] * [1, 2, 3])


def test_npy_version_2(tmp_path):
    with open(tmp_path / "rock.npy", "wb") as file:
        np.lib.format.write_array(file, CODES, version=(2, 0))
    assert np.array_equal(read(tmp_path / "rock.npy"), CODES)


def test_compressed_hdf5_under_a_misleading_name(tmp_path):
    path = tmp_path / "modèle 1.txt"
    with h5py.File(path, "w", userblock_size=512) as file:
        file.create_dataset("rock/Permeability", data=CODES, compression="gzip", shuffle=True)
        file["rock/active"] = np.ones_like(CODES, bool)
        file["notes"] = ["not numbers"]
    assert np.array_equal(read(path), CODES)


def account(source):
    source.UpdatePropertyInformation()
    return source.GetPropertyValue("FileAccount")


def write_gridded(file, name, values, axes, **attributes):
    """As PFLOTRAN takes it. `values` are indexed in the order of `axes`."""
    file[f"{name}/Data"] = values
    file[name].attrs.update({"Dimension": axes, "Discretization": [10., 5., 2.][:len(axes)],
                             "Origin": [100., 200., -8.][:len(axes)], **attributes})


@pytest.mark.parametrize("text", [str, np.bytes_])
def test_pflotran_gridded_data(tmp_path, text):
    with h5py.File(tmp_path / "rock.h5", "w") as file:
        for name, scale in ("PermeabilityX", 1), ("PermeabilityZ", 2), ("Porosity", 1e-3):
            write_gridded(file, name, scale * CODES.T, text("XYZ"), **{"Cell Centered": [True]})
    assert np.array_equal(read(tmp_path / "rock.h5"), CODES[..., None] * [1, 1, 2])
    reader = pv.GetActiveSource()
    assert np.array_equal(cell_array(reader, "Porosity"), 1e-3 * CODES.ravel())
    assert reader.GetDataInformation().GetBounds() == (100, 120, 200, 215, -8, 0)


def test_a_pflotran_section_at_nodes_and_in_time(tmp_path, log):
    with h5py.File(tmp_path / "rock.h5", "w") as file:
        write_gridded(file, "field", np.stack([CODES[:, 0].T, 0 * CODES[:, 0].T], -1), "XZ")
        file["field/Times"] = [0., 1.]
    assert np.array_equal(read(tmp_path / "rock.h5"), CODES[:, 0])
    assert pv.GetActiveSource().GetDataInformation().GetBounds()[::4] == (95, 197.5)
    warnings = log.take()
    assert "lie at nodes" in warnings and "has 2 times" in warnings


def test_what_an_hdf5_file_says_besides_is_reported(tmp_path, log):
    with h5py.File(tmp_path / "rock.h5", "w") as file:
        file["perm"], file["x"], file["poro"] = CODES, [5., 15.], h5py.ExternalLink("other.h5", "poro")
        file["perm"].attrs.update(scale_factor=0.1, units="darcy")
    read(tmp_path / "rock.h5")
    warnings = log.take()
    assert all(words in warnings for words in ("scale_factor", "FileScale to 1000", "such as 'x'", "over: 'poro'"))


@pytest.mark.parametrize("shapes, settings, words", [
    ([(3, 2, 3)], {"FileCells": [3, 2, 3]}, "both as [k, j, i] and as [i, j, k]"),
    ([(20, 20, 4)], {}, "or to 20 20 4 if it is (nx, ny, nz)"),
    ([(2, 3, 4), (2, 3)], {}, "more after its first array")])
def test_doubtful_npy_files_warn(tmp_path, log, shapes, settings, words):
    with open(tmp_path / "rock.npy", "wb") as file:
        for shape in shapes:
            np.save(file, np.ones(shape))
    assert read(tmp_path / "rock.npy", **settings).shape == shapes[0]
    assert words in log.take()


def test_sizes_are_refused_before_reading(tmp_path, log):
    with h5py.File(tmp_path / "rock.h5", "w") as file:
        file.create_dataset("perm", (700, 1000, 1000), float, chunks=True)
    for source in pv.MRCMRockReader(FileName=str(tmp_path / "rock.h5")), pv.MRCMSimulation(Cells=[2 ** 31 - 1, 1, 1]):
        source.UpdatePipeline()
        assert "250000000" in last_error(source)
    log.take()


def test_a_simulation_keeps_the_origin_and_accounts_for_its_files(tmp_path):
    places = range(205, 300, 10)
    (tmp_path / "map.csv").write_text("x,y,perm,zone\n" + "".join(f"{x},{y},9,A\n" for y in places for x in places))
    (tmp_path / "kr.csv").write_text("So,kro,krw\n0,0,1\n1,1,0\n")
    flood = update(pv.MRCMSimulation(**CLOSED, Rock="File", FileName=str(tmp_path / "map.csv"), ReportSteps=1,
                                     RelativePermeability="Table", TableFileName=str(tmp_path / "kr.csv"),
                                     Wells="I x=205 y=215 rate=1\nP x=255 y=255 rate=-1"))
    assert cell_array(flood, "Pressure").argmax() == 10
    assert {"Origin: 200, 200, 0", "Kx: perm", "Passed over: 'zone'", "Sw: 1 - 'So'"} <= set(account(flood).split("\n"))
    assert account(flood).startswith(account(update(pv.MRCMRockReader(FileName=flood.FileName))))
    flood.Rock, flood.RelativePermeability = "Uniform", "Corey"
    flood.UpdatePipelineInformation()
    assert account(flood) == ""


def test_a_table_that_paraview_saved(tmp_path):
    rock = pv.MRCMSimulation(Cells=[2, 3, 4], ReportSteps=1)
    pv.SaveData(str(tmp_path / "rock.csv"), proxy=pv.CellCenters(Input=update(rock)), Precision=17)
    saved = read(tmp_path / "rock.csv", FileCells=[2, 3, 4])
    assert np.array_equal(saved.ravel(), cell_array(rock, "Permeability"))


@pytest.mark.parametrize("name, text, reader", [
    ("a.GRDECL", "DIMENS\n2 1 1 /\nPERMX\n2*5 /\n", "MRCMRockReader"),
    ("a.DATA", "RUNSPEC\nDIMENS\n2 1 1 /\nGRID\nPORO\n2*0.2 /\n", "MRCMRockReader"),
    ("a.gslib", "grid (2x1x1)\n1\nperm\n1\n2\n", "MRCMRockReader"),
    ("a.dat", "1 2 3\n4 5 6\n", "MRCMRockReader"),
    ("a.asc", "ncols 2\nnrows 1\ncellsize 5\n1 2\n", "MRCMRockReader"),
    ("a.csv", "x,y,perm\n1,1,5\n2,1,6\n", "CSVReader"),
    ("a.txt", "1,2\n3,4\n", "CSVReader"),
    ("a.dat", 'TITLE = "a"\nVARIABLES = "X" "Y"\nZONE I=2, J=2, F=POINT\n0 0\n1 0\n0 1\n1 1\n', "TecplotReader")])
def test_opening_a_file_finds_its_reader(tmp_path, name, text, reader):
    (tmp_path / name).write_text(text)
    assert pv.OpenDataFile(str(tmp_path / name)).GetXMLName() == reader
