"""A bit-exact golden model of a GPU raster unit.

>>> scene = Scene([[(0, 0), (2, 0), (0, 2)]])
>>> list(trace(scene, "d3d11"))
[{'tri': 0, 'x': 0, 'y': 0, 'mask': 1}]

Bad input raises `Error`, a `ValueError`; a file that cannot be read or written raises `OSError`.
"""

from ._model import Profile, Scene, check, stimulus, trace, write_trace
from ._native import Error
from ._scoreboard import Scoreboard
from ._verdict import Mismatch, Verdict

__all__ = [
    "Error",
    "Mismatch",
    "Profile",
    "Scene",
    "Scoreboard",
    "Verdict",
    "check",
    "stimulus",
    "trace",
    "write_trace",
]
