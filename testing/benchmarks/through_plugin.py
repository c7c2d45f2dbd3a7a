"""For pvpython or pvbatch: times a simulation with all its frames. Arguments: MRCM.so, settings as JSON."""
import json
import sys
import time

import paraview.simple as pv
from vtkmodules.util.numpy_support import vtk_to_numpy

pv.LoadPlugin(sys.argv[1])
source = pv.MRCMSimulation(**json.loads(sys.argv[2]))
started = time.perf_counter()
source.UpdatePipelineInformation()
for moment in list(source.TimestepValues):
    source.UpdatePipeline(moment)
seconds = time.perf_counter() - started
source.UpdatePropertyInformation()
if message := source.GetPropertyValue("LastError"):
    sys.exit(message)
history = pv.servermanager.Fetch(source, idx=1)
flow, transport = (vtk_to_numpy(history.GetColumnByName(name)).sum() for name in ("FlowSeconds", "TransportSeconds"))
print(json.dumps({"seconds": seconds, "flow": flow, "transport": transport}))
