"""What the examples share. Importing it loads the plugin, so that `pv` has the MRCM sources and filters."""
import argparse
import os
from pathlib import Path
from typing import Any, Optional

import numpy as np
import paraview.simple as pv
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import vtk_to_numpy

EXAMPLES = Path(__file__).resolve().parent
SPE10_HELP = ("the path of spe_perm.dat, of SPE10 model 2 (Christie and Blunt, 2001); it is in por_perm_case2a.zip at "
              "https://www.spe.org/web/csp/datasets/set02.htm")


def load_plugin() -> None:
    """From this checkout's build, unless ParaView has loaded an installed plugin by itself."""
    if hasattr(pv, "MRCMSimulation"):
        return
    pointer = Path(os.environ.get("MRCM_BUILD_DIR", EXAMPLES.parent / "build")) / "plugin-path"
    if not pointer.exists():
        raise SystemExit("The MRCM plugin was not found: run bootstrap.sh, or set PV_PLUGIN_PATH to an installed one.")
    pv.LoadPlugin(pointer.read_text().strip())


def argument_parser(description: Optional[str]) -> argparse.ArgumentParser:
    """Has `--output`, the folder for the results."""
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    in_checkout = (EXAMPLES / "run").exists()
    parser.add_argument("--output", type=Path, default=EXAMPLES / "output" if in_checkout else Path("output"),
                        help="the folder for the results")
    return parser


def spe10_file(parser: argparse.ArgumentParser, path: Optional[Path]) -> Path:
    """Checks an argument that names the user's copy of SPE10, and says where to get one if it is missing."""
    if path is None or not path.is_file():
        parser.error(f"{f'{path} is not a file; ' if path else ''}give {SPE10_HELP}")
    return path


def assign(proxy: Any, **properties: Any) -> None:
    """Sets several properties. ParaView 5 and 6 have different functions for that."""
    for name, value in properties.items():
        setattr(proxy, name, value)


def update(source: Any, time: Optional[float] = None) -> Any:
    """Updates at `time`, or at the source's last time. Raises mrcm.Error if that fails."""
    import mrcm

    source.UpdatePipelineInformation()
    return mrcm.update(source, max(times(source), default=0) if time is None else time)


def times(source: Any) -> list[float]:
    """The times of a source, or of the nearest one upstream that has any."""
    source.UpdatePipelineInformation()
    if source.GetProperty("TimestepValues") is not None:
        return list(source.GetProperty("TimestepValues"))
    return times(source.Input) if source.GetProperty("Input") is not None else []


def cell_array(source: Any, name: str, time: Optional[float] = None) -> NDArray[np.float64]:
    """A copy of a cell array, x fastest, at `time` or at the last time."""
    image = pv.servermanager.Fetch(update(source, time))
    return np.array(vtk_to_numpy(image.GetCellData().GetArray(name)))


def history(source: Any) -> dict[str, NDArray[np.float64]]:
    """The columns of a simulation's History."""
    table = pv.servermanager.Fetch(update(source), idx=1)
    columns = map(table.GetColumn, range(table.GetNumberOfColumns()))
    return {column.GetName(): np.array(vtk_to_numpy(column)) for column in columns}


def relative_error(saturation: NDArray[np.float64], reference: NDArray[np.float64]) -> float:
    """In the 1-norm, as in the paper."""
    return float(abs(saturation - reference).sum() / abs(reference).sum())


def compare_with_fine(flood: Any) -> tuple[float, float]:
    """Prints and returns a simulation's final error as it is and with informed spaces. Leaves it on the fine solver."""
    published = cell_array(flood, "Saturation")
    flood.FlowInformed = 1
    informed = cell_array(flood, "Saturation")
    flood.FlowSolver = "Fine"
    fine = cell_array(flood, "Saturation")
    errors = relative_error(published, fine), relative_error(informed, fine)
    print("Saturation against the fine grid: {:.2%} by the paper's method, {:.2%} with FlowInformed".format(*errors))
    return errors


def save_series(source: Any, path: Path) -> None:
    """Writes NAME.pvd, and a VTK file for each frame in the folder NAME."""
    path.parent.mkdir(parents=True, exist_ok=True)
    pv.SaveData(str(path.with_suffix(".pvd")), proxy=update(source), WriteTimeSteps=1)
    print("Wrote", path.with_suffix(".pvd"))


def save_picture(source: Any, path: Path, array: str = "Saturation", time: Optional[float] = None,
                 z_scale: float = 1, width: int = 1000) -> None:
    """Draws a cell array with the wells. An image of one layer or one row is seen face on, and its z is depth."""
    view = pv.CreateRenderView(OrientationAxesVisibility=0, CameraParallelProjection=1)
    view.ViewTime = max(times(source), default=0) if time is None else time
    display = pv.Show(update(source, view.ViewTime), view, Scale=[1, 1, z_scale])
    if display.ColorArrayName[1] != array:  # ColorBy would fit the range to this frame
        pv.ColorBy(display, ("CELLS", array))
    display.SetScalarBarVisibility(view, True)
    bar = pv.GetScalarBar(display.LookupTable, view)
    assign(bar, ScalarBarLength=0.6, TitleFontSize=16, LabelFontSize=16, RangeLabelFormat="%.3g")

    _frame(view, source.GetDataInformation(), z_scale, width)
    path.parent.mkdir(parents=True, exist_ok=True)
    pv.SaveScreenshot(str(path), view, ImageResolution=list(view.ViewSize))
    print("Wrote", path)
    pv.Delete(view)


def save_oil_rates(curves: dict[str, NDArray[np.float64]], path: Path, unit: str) -> None:
    """Plots the oil rate of each producer in a history against days. A row holds the mean over the step before it."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for name, rates in curves.items():
        if name.endswith(":OilRate") and rates.max() > 0:
            axes.plot(curves["Time"], rates, drawstyle="steps-pre", label=name.removesuffix(":OilRate"))
    axes.set(xlabel="Time (days)", ylabel=f"Oil rate ({unit})", xlim=(0, curves["Time"][-1]), ylim=(0, None))
    axes.legend()
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=130)
    print("Wrote", path)


def _frame(view: Any, grid: Any, z_scale: float, width: int) -> None:
    """Sizes the view and aims its camera so that the grid fills it, with room on the right for the colour bar."""
    bounds = np.reshape(grid.GetBounds(), (3, 2)) * [[1], [1], [z_scale]]
    back, up = np.array([0.5, -1, 0.8]), [0, 0, 1]
    if grid.DataSetTypeIsA("vtkImageData"):
        _, rows, layers = np.diff(np.reshape(grid.GetExtent(), (3, 2))).ravel()
        back = np.array([0.0, 0, 1] if layers == 0 else [0.0, 1, 0] if rows <= 1 else [0.5, 1, -0.8])
        up = [0, 1, 0] if layers == 0 else [0, 0, -1]
    right = np.cross(up, back) / np.linalg.norm(np.cross(up, back))
    above = np.cross(back, right) / np.linalg.norm(back)
    if bounds[2, 1] > bounds[2, 0]:  # room for the stems and names of the wells
        bounds[2, int(up[2] > 0)] += up[2] * 0.08 * np.diff(bounds[:2]).max()
    size = np.diff(bounds).ravel()
    across, high = abs(right) @ size, abs(above) @ size

    view.ViewSize = [width, int(width * np.clip(0.72 * high / across + 0.08, 0.3, 1))]
    pixel = max(across / (0.72 * width), high / (view.ViewSize[1] - 0.08 * width))
    centre = bounds.mean(axis=1) + 0.08 * width * pixel * right
    pv.Render(view)  # the first render would reset the camera
    assign(view, CameraFocalPoint=list(centre), CameraPosition=list(centre + 3 * size.max() * back),
           CameraViewUp=up, CameraParallelScale=view.ViewSize[1] * pixel / 2)


load_plugin()
