"""Time Bempp-cl on a UNV mesh: its EFIE fill on OpenCL, then LAPACK's factorization and solves.

usage: bempp_peer.py MESH.unv METRES_A_UNIT FREQUENCY_HZ RIGHT_HAND_SIDES

Bempp-cl must be importable. Prints one JSON object. A small fill comes first, so that compiling
the kernels is not timed; neither is making the right-hand sides.
"""
import json
import math
import resource
import sys
import time
from typing import Any

import bempp_cl.api as bempp
import numpy
import scipy.linalg


def read_unv(path: str) -> tuple[Any, Any]:
    """The nodes and linear triangles of a universal file, as Bempp-cl takes them."""
    with open(path, encoding="ascii") as file:
        datasets = [block.split() for block in file.read().split("    -1\n") if block.strip()]
    words = {block[0]: block[1:] for block in datasets}
    nodes = numpy.array([w.replace("D", "E") for w in words["2411"]], float).reshape(-1, 7)
    elements = numpy.array(words["2412"], int).reshape(-1, 9)
    order = numpy.argsort(nodes[:, 0])
    return nodes[order, 4:].T, numpy.searchsorted(nodes[order, 0], elements[:, 6:]).T


def fill(vertices: Any, triangles: Any, wavenumber: float) -> Any:
    grid = bempp.Grid(vertices, triangles)
    rwg, snc = (bempp.function_space(grid, kind, 0) for kind in ("RWG", "SNC"))
    operator = bempp.operators.boundary.maxwell.electric_field(
        rwg, rwg, snc, wavenumber, assembler="dense", device_interface="opencl")
    start = time.perf_counter()
    return operator.weak_form().to_dense(), time.perf_counter() - start


def main(path: str, unit: str, frequency: str, columns: str) -> None:
    vertices, triangles = read_unv(path)
    vertices *= float(unit)
    wavenumber = 2 * math.pi * float(frequency) / 299792458
    fill(vertices, triangles[:, :300], wavenumber)
    matrix, fill_seconds = fill(vertices, triangles, wavenumber)
    sides = numpy.ones((len(matrix), int(columns)), complex, order="F")
    start = time.perf_counter()
    factors = scipy.linalg.lu_factor(matrix.T, overwrite_a=True, check_finite=False)
    factored = time.perf_counter()
    scipy.linalg.lu_solve(factors, sides, trans=1, overwrite_b=True, check_finite=False)
    print(json.dumps({
        "version": bempp.__version__, "unknowns": len(matrix), "fill": fill_seconds,
        "factor": factored - start, "solve": time.perf_counter() - factored,
        "peak_memory_bytes": 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss}))


if __name__ == "__main__":
    if len(sys.argv) != 5:
        sys.exit(__doc__)
    main(*sys.argv[1:])
