"""SciPy's side of the benchmark: `peers.py FUNCTION`, with JSON in and out."""

import json
import subprocess
import sys
import time

import numpy as np
import scipy
from scipy import integrate, linalg, optimize, special


def timed(work):
    start = time.perf_counter()
    result = work()
    return result, 1000 * (time.perf_counter() - start)


def gelsy(text):
    """Times LAPACK's pivoted-QR least squares on the matrix that kapi builds for this text."""
    command = ["cargo", "run", "--quiet", "--package", "kapi-corpus", "--example", "matrix", "--", text]
    numbers = np.frombuffer(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout, "<f8")
    rows, columns = map(int, numbers[:2])
    matrix, right = np.asfortranarray(numbers[2:-rows].reshape(rows, columns)), numbers[-rows:]
    _, milliseconds = timed(lambda: linalg.lstsq(matrix, right, lapack_driver="gelsy", check_finite=False))
    return {"milliseconds": milliseconds, "rows": rows, "columns": columns, "version": scipy.__version__}


THETA = optimize.brentq(lambda theta: theta - np.sqrt(2) * np.cosh(theta / 4), 0, 4, xtol=1e-15)

# u'' as a function of x, u and u', and the exact solution, which also gives the end values.
PROBLEMS = {
    "Bratu": (lambda x, u, du: -np.exp(u), lambda x: 2 * np.log(np.cosh(THETA / 4) / np.cosh((x - 0.5) * THETA / 2))),
    "Airy, 13 waves": (lambda x, u, du: x * u, lambda x: special.airy(x)[0]),
    "Boundary layer of 1e-3": (lambda x, u, du: du / 1e-3, lambda x: np.exp((x - 1) / 1e-3)),
    "Boundary layer of 1e-7": (lambda x, u, du: du / 1e-7, lambda x: np.exp((x - 1) / 1e-7)),
    "Interior layer of 1e-3": (lambda x, u, du: -2e6 * x * du, lambda x: special.erf(x / 1e-3)),
    "Allen–Cahn layer of 1e-2": (lambda x, u, du: 1e4 * (u**3 - u), lambda x: np.tanh(100 * x / np.sqrt(2))),
}


def bvp(task):
    """solve_bvp from the straight line between the end values, as kapi starts."""
    curvature, exact = PROBLEMS[task["name"]]
    mesh = np.linspace(task["lo"], task["hi"], 101)
    left, right = exact(mesh[[0, -1]])
    line = [np.linspace(left, right, mesh.size), np.full(mesh.size, (right - left) / (mesh[-1] - mesh[0]))]

    def solve():
        return integrate.solve_bvp(
            lambda x, y: np.vstack([y[1], curvature(x, *y)]),
            lambda a, b: np.array([a[0] - left, b[0] - right]),
            mesh,
            line,
            tol=1e-6,
            max_nodes=100_000,
        )

    with np.errstate(all="ignore"):
        solution, milliseconds = min((timed(solve) for _ in range(2)), key=lambda run: run[1])
    points = np.array(task["points"])
    return {
        "milliseconds": milliseconds,
        "converged": bool(solution.success),
        "values": np.nan_to_num(solution.sol(points)[0]).tolist(),
        "exact": exact(points).tolist(),
        "ends": [left, right],
    }


if __name__ == "__main__":
    json.dump({"gelsy": gelsy, "bvp": bvp}[sys.argv[1]](json.load(sys.stdin)), sys.stdout)
