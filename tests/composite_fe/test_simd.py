"""Lanes give what numpy gives, and compile to vector instructions."""

import math

import numba
import numpy as np
import pytest

from composite_fe.simd import WIDTH, largest, load, select, store, total


@numba.njit
def lanewise(values, powers, chosen):
    for start in range(0, len(values), WIDTH):
        lanes = load(values, start)
        store(powers, start, lanes**0.43)
        store(chosen, start, select(lanes > 0.5, max(lanes, 0.7), -lanes / 2.0))


@numba.njit
def reduced(values, powers):
    store(powers, 0, math.exp(load(values, 0)))
    return total(load(values, 0)), largest(load(values, 0))


def test_the_exponential_and_the_sums_over_the_lanes():
    values, powers = np.resize([-600, -1e-9, 300, 0.35, -20, 0, 7, 1], WIDTH), np.empty(WIDTH)
    assert reduced(values, powers) == pytest.approx((values.sum(), 300))
    assert powers == pytest.approx(np.exp(values), rel=1e-12, abs=0)


def test_lanes_compute_like_numbers_in_vector_registers():
    values = np.append(np.random.default_rng(0).uniform(size=396), [1e-300, 1e-9, 0.5, 1.0])
    powers, chosen = np.empty(400), np.empty(400)
    lanewise(values, powers, chosen)
    assert powers == pytest.approx(values**0.43, rel=1e-11, abs=0)
    assert chosen.tolist() == np.where(values > 0.5, values.clip(0.7), -values / 2).tolist()
    assert f"<{WIDTH} x double>" in lanewise.inspect_llvm(lanewise.signatures[0])
