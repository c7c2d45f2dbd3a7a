"""For pvpython: prints the seconds that a simulation and all its frames take. Arguments: MRCM.so, settings as JSON."""
import json
import sys
import time

import paraview.simple as pv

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
print(seconds)
