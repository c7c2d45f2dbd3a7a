"""pytest, for pvpython to run."""
import sys

import pytest

# pvpython sends Python's output to ParaView's log, which the tests inspect.
sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__
sys.exit(pytest.main([argument for argument in sys.argv[1:] if argument != "--"]))
