"""The paper's viscous finger: in uniform rock, a bump on the water front grows because the oil is more viscous."""
from typing import Any

import numpy as np
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkImageData

from common import argument_parser, cell_array, pv, save_picture, save_series

NX, NY, CELL = 300, 50, 0.01


def slab() -> Any:
    """An image made with NumPy. Water fills the first five columns, and five more at the tip of the bump."""
    from_middle = np.arange(NY) + 0.5 - NY / 2
    front = 5 + 5 * np.exp(-(from_middle / 5) ** 2)
    arrays = {"Saturation": np.clip(front[:, None] - np.arange(NX), 0, 1), "Permeability": np.ones((NY, NX))}

    image = vtkImageData()
    image.SetDimensions(NX + 1, NY + 1, 1)
    image.SetSpacing(CELL, CELL, 1)
    for name, values in arrays.items():
        array = numpy_to_vtk(values.ravel(), deep=True)
        array.SetName(name)
        image.GetCellData().AddArray(array)
    source = pv.TrivialProducer()
    source.GetClientSideObject().SetOutput(image)
    return source


def viscous_finger(start: Any) -> Any:
    return pv.MRCMSimulateRock(
        Input=start, OilViscosity=4,
        XMinCondition="Pressure", XMinValue=0, XMaxCondition="Pressure", XMaxValue=-1e4,
        Subdomains=[15, 5, 1], FlowInformed=0,
        EndTime=0.6, ReportSteps=20, StepsPerReport=9)


def finger_length(saturation: NDArray[np.float64]) -> float:
    """The cells by which the front in the middle leads that at the wall."""
    swept = np.minimum(saturation.reshape(NY, NX) / 0.3, 1).sum(axis=1)
    return float(swept[NY // 2] - swept[0])


if __name__ == "__main__":
    output = argument_parser(__doc__).parse_args().output
    flood = viscous_finger(slab())
    save_series(flood, output / "viscous_finger.pvd")
    save_picture(flood, output / "viscous_finger.png", time=0.48)
    lengths = {time: finger_length(cell_array(flood, "Saturation", time)) for time in (0, 0.15, 0.3, 0.48)}
    for time, length in lengths.items():
        print(f"At {time:.2f} PVI the finger is {length:.1f} cells long")
