"""Traces, states, servers and terminals."""
import os
import pickle
import pty
import re
import subprocess
import time

import pytest
from paraview import smstate, smtrace

import every_proxy
from common import cell_array, pv
from conftest import clear_pipeline
from support import PLUGIN, ROOT, plain_environment, run


def test_a_trace_replays(tmp_path):
    smtrace.start_trace()
    every_proxy.build(tmp_path)
    script = smtrace.stop_trace()
    expected = every_proxy.outputs()
    assert expected["names"] == 'Poço<1>&"A"' and max(expected["flow", "Saturation"]) > 0.5
    clear_pipeline()
    exec(script, {})
    assert every_proxy.outputs() == expected


@pytest.mark.parametrize("name", ["state.pvsm", "state.py"])
def test_a_state_reloads(tmp_path, name):
    every_proxy.build(tmp_path)
    expected = every_proxy.outputs()
    if name.endswith(".py"):
        script = smstate.get_state()
        clear_pipeline()
        exec(script, {})
    else:
        pv.SaveState(str(tmp_path / name))
        clear_pipeline()
        pv.LoadState(str(tmp_path / name))
    assert every_proxy.outputs() == expected


CLIENT = """
import pathlib, pickle, sys
import paraview.simple as pv
import every_proxy

assert pv.Connect('127.0.0.1', int(sys.argv[1])).IsRemote()
every_proxy.build(pathlib.Path.cwd())
pathlib.Path('outputs').write_bytes(pickle.dumps(every_proxy.outputs()))

import mrcm
try:
    mrcm.update(pv.MRCMSimulation(XMaxValue=2))
except mrcm.Error as error:
    print('Raised:', error)
"""


def test_a_server_gives_the_same_results_and_errors(tmp_path):
    (tmp_path / "client.py").write_text(CLIENT)
    variables = {"PV_PLUGIN_PATH": str(PLUGIN.parent), "PYTHONPATH": str(ROOT / "testing/plugin")}
    with subprocess.Popen(["pvserver", "--dr", "--server-port=0", "--hostname=127.0.0.1"], text=True,
                          env=plain_environment(**variables), stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL) as server:
        try:
            port = next(line for line in server.stdout if line.startswith("Accepting")).rpartition(":")[2].strip()
            printed = run("pvpython", "--dr", "client.py", port, folder=tmp_path, errors=1, warnings=1, **variables)
        finally:
            server.kill()
    assert re.search("Raised:.*balance", printed) and "a server garbles a name" in printed
    every_proxy.build(tmp_path)
    assert pickle.loads((tmp_path / "outputs").read_bytes()) == every_proxy.outputs()


def test_a_long_run_shows_progress_on_a_terminal_only(capfd):
    def slow_run():
        flood = pv.MRCMSimulation(Cells=[8, 8, 1], ReportSteps=4)
        pauses = [1.1]
        flood.GetClientSideObject().AddObserver(
            "ProgressEvent", lambda source, _: pauses and source.GetProgress() > 0.2 and time.sleep(pauses.pop()))
        cell_array(flood, "Saturation")

    slow_run()
    assert capfd.readouterr().err == ""

    screen, terminal = pty.openpty()
    original = os.dup(2)
    os.dup2(terminal, 2)
    try:
        slow_run()
    finally:
        os.dup2(original, 2)
    os.write(terminal, b"$")
    shown = b""
    while not shown.endswith(b"$"):
        shown += os.read(screen, 4096)
    for descriptor in screen, terminal, original:
        os.close(descriptor)
    assert re.search(rb"\rMRCM +\d+% \w", shown) and shown.endswith(b"\r\033[K$")
