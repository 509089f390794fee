"""Type aliases."""

from composite_fe_shared.arrays import FloatArray, IntArray, Progress

__all__ = ["FloatArray", "IntArray", "Progress"]
