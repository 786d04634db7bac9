"""What a user would write with NumPy and SciPy. Usage: python.py METHOD N [LEVEL SIZES]"""
import json
import sys
import time

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import minimum_spanning_tree

rng = np.random.default_rng(1)


def scipy_dense(n):
    return minimum_spanning_tree(np.triu(rng.standard_exponential((n, n)), 1), overwrite=True).sum()


def numpy_prim(n):
    """Draws each vertex's edges when it joins, so no matrix is stored."""
    distance = np.full(n - 1, np.inf)
    total = 0.0
    for left in range(n - 1, 0, -1):
        outside = distance[:left]
        np.minimum(outside, rng.standard_exponential(left), out=outside)
        nearest = outside.argmin()
        total += outside[nearest]
        outside[nearest] = outside[-1]
    return total


def scipy_sparse(n):
    """The 10 n lightest edges. They miss a vertex with probability about n e^-20."""
    count = 10 * n
    weights = np.cumsum(rng.exponential(2 / n / n, count))
    ends = rng.integers(0, n, (2, count), dtype=np.int32)
    return minimum_spanning_tree(coo_matrix((weights, ends), shape=(n, n))).sum()


def numpy_greedy(n, *sizes):
    left, parents, total = n - 1, 1, 0.0
    for size in sizes:
        total += np.partition(rng.standard_exponential(left), size - 1)[:size].sum() / parents
        left, parents = left - size, size
    return total + rng.standard_exponential(left).sum() / parents


METHODS = {method.__name__: method for method in (scipy_dense, numpy_prim, scipy_sparse, numpy_greedy)}
trials = []
while len(trials) < 3 and sum(trial["seconds"] for trial in trials) < 20:
    started = time.perf_counter()
    weight = METHODS[sys.argv[1]](*map(int, sys.argv[2:]))
    trials.append({"weight": float(weight), "seconds": time.perf_counter() - started})
print(json.dumps({"trials": trials}))
