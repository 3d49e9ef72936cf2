"""Planar maximal covering with ellipses, and ellipses through three points.

`a` and `b` are semi-axes. `theta` is the angle from the x axis to the `a`
axis, anticlockwise, in radians. Every function releases the GIL, stops at
Ctrl-C, and takes `threads`, which by default is one for each core.
"""

from ._certify import Judgements, certify
from ._cover import Solution, cover
from ._library import version as _version
from ._questions import LeastCover, curve, fewest, smallest
from ._roots import INFINITE, UNDECIDED, Roots, e3pnt, generate
from ._verify import Verification, verify

__version__: str = _version()
__all__ = ["INFINITE", "UNDECIDED", "Judgements", "LeastCover", "Roots",
           "Solution", "Verification", "certify", "cover", "curve", "e3pnt",
           "fewest", "generate", "smallest", "verify"]
