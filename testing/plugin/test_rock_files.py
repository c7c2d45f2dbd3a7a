"""The rock reader on what NumPy and h5py write, and among ParaView's own readers."""
import h5py
import numpy as np
import pytest

from common import cell_array, pv, update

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
    ("a.csv", "x,y,perm\n1,1,5\n2,1,6\n", "CSVReader"),
    ("a.txt", "1,2\n3,4\n", "CSVReader"),
    ("a.dat", 'TITLE = "a"\nVARIABLES = "X" "Y"\nZONE I=2, J=2, F=POINT\n0 0\n1 0\n0 1\n1 1\n', "TecplotReader")])
def test_opening_a_file_finds_its_reader(tmp_path, name, text, reader):
    (tmp_path / name).write_text(text)
    assert pv.OpenDataFile(str(tmp_path / name)).GetXMLName() == reader
