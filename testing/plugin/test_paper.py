"""The paper's examples and studies, run as a user runs them."""
import csv

import pytest

from support import run_example


def check_files(folder, name):
    assert (folder / f"{name}.pvd").stat().st_size > 0
    assert (folder / f"{name}.png").stat().st_size > 10000


def test_gaussian_field(tmp_path):
    published, informed = run_example("gaussian_field", "--output", tmp_path)["errors"]
    assert informed < 0.005 < published < 0.06
    check_files(tmp_path, "gaussian_field")


def test_viscous_finger(tmp_path):
    lengths = list(run_example("viscous_finger", "--output", tmp_path)["lengths"].values())
    assert lengths == sorted(lengths) and lengths[-1] > 2 * lengths[0]
    check_files(tmp_path, "viscous_finger")


@pytest.mark.parametrize("name, limit", [("layer36", 0.05), ("gravity_five_spot", 0.03)])
def test_examples_on_spe10(data, tmp_path, name, limit):
    published, informed = run_example(name, data / "spe10/spe_perm.dat", "--output", tmp_path)["errors"]
    assert informed < 0.005 < published < limit
    check_files(tmp_path, name)


@pytest.mark.parametrize("name, arguments", [("layer36", []), ("gravity_five_spot", ["absent.dat"]),
                                             ("paper_studies", ["absent.dat"])])
def test_a_missing_spe10_file_says_where_to_get_it(capsys, name, arguments):
    with pytest.raises(SystemExit):
        run_example(name, *arguments)
    assert "https://www.spe.org" in capsys.readouterr().err


def test_study_of_interface_spaces(data, tmp_path):
    run_example("paper_studies", data / "spe10/spe_perm.dat", "--study", "spaces", "--output", tmp_path)
    with open(tmp_path / "study_spaces.csv") as file:
        errors = {(row["Panel"], row["Curve"]): float(row["Y"]) for row in csv.DictReader(file)}
    for case in "Layer 36", "Gravity case":
        assert errors[case, "both physics"] < 0.03 < errors[case, "linear, adaptive alpha"]
    assert (tmp_path / "study_spaces.png").stat().st_size > 10000
