"""Debian's ParaView 5.11 loads no Python plugin without this function, which its own Python has dropped."""
import inspect

if not hasattr(inspect, "getargspec"):
    inspect.getargspec = inspect.getfullargspec
