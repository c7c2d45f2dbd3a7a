"""The manual's code samples run, its links lead somewhere, and its reference is that of the code."""
import re

import pytest

import generate_reference
from common import pv
from option_table import read_options
from support import BUILD, ROOT, run

PAGES = sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")])
OPTIONS = read_options(str(BUILD / "libmrcm.so"))


def samples(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def programs(page):
    return [sample for sample in samples(page, "c") if "main(" in sample]


def pages(wanted=lambda _: True):
    return pytest.mark.parametrize("page", list(filter(wanted, PAGES)), ids=lambda page: page.name)


@pytest.fixture
def folder(page, tmp_path, monkeypatch, request):
    """The working folder: empty, but for the example deck, and the public data if the page's samples name any."""
    for path in ROOT.glob("examples/faulted/*"):
        (tmp_path / path.name).symlink_to(path)
    if re.search("spe_perm.dat|Egg_Model", "".join(samples(page, "python") + programs(page))):
        data = request.getfixturevalue("data")
        for path in data / "spe10/spe_perm.dat", *data.glob("samples/egg/*"):
            (tmp_path / path.name).symlink_to(path)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pages(lambda page: samples(page, "python"))
def test_python_samples_run_in_order(page, folder, log):
    namespace = {}
    exec("from paraview.simple import *", namespace)
    for number, sample in enumerate(samples(page, "python"), 1):
        exec(compile(sample, f"{page.name}, sample {number}", "exec"), namespace)
        if re.search("mrcm.Error|AbortExecute|Resume=1", sample):  # these log what they show
            log.take()


@pages(programs)
def test_c_programs_build_and_run(page, folder):
    for program in programs(page):
        (folder / "sample.c").write_text(program)
        run("cc", "-std=c11", "-Wall", "-Werror", "sample.c", "-o", "sample", f"-I{ROOT / 'core/include'}",
            f"-L{BUILD}", f"-Wl,-rpath,{BUILD}", "-lmrcm", "-lm")
        run("./sample")


@pages()
def test_links_and_scripts_exist(page):
    for target in re.findall(r"\]\((?!\w+:)([^)#\s]+)[^)]*\)", page.read_text()):
        assert (page.parent / target).exists(), target
    commands = "".join(samples(page, "sh"))
    for script in re.findall(r"(?:^|\s)((?:\./bootstrap|\.ci/|examples/(?!output)|testing/)[\w./-]*)", commands):
        assert (ROOT / script).exists(), script


def test_the_reference_is_that_of_the_option_table():
    assert generate_reference.PAGE.read_text() == generate_reference.reference(OPTIONS), \
        "run: cmake --build build --target reference"


def test_every_option_is_a_documented_property_of_its_own_name():
    flood, deck = pv.MRCMSimulation(), pv.MRCMDeckReader()
    for name, option in OPTIONS.items():
        source = deck if option.group == "Deck" else flood
        assert name in source.ListProperties()
        assert option.help in source.SMProxy.GetProperty(name).GetDocumentation().GetDescription()
