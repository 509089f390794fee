"""Type aliases."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

FloatArray = NDArray[np.float64]
IntArray = NDArray[np.int64]

# Called with the name of the stage, the work done, and the total where it is known.
Progress = Callable[[str, int, int | None], None]
