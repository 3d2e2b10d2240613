"""Times one kernel in NumPy for each line of JSON on standard input, and answers with the seconds a call."""
import json
import os
import sys
import time

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
import numpy as np


def call_of(kernel, shape):
    random = np.random.default_rng(1)
    a = random.uniform(-1, 1, shape[:2])
    if kernel == "QR":
        return lambda: np.linalg.qr(a)
    if kernel == "SVD":
        return lambda: np.linalg.svd(a, full_matrices=False)
    if kernel == "Eigen":
        gram = a.T @ a
        return lambda: np.linalg.eigh(gram)
    b = random.uniform(-1, 1, shape[1:])
    return lambda: a @ b


def backend():
    """The BLAS that is really loaded: Debian's NumPy runs on the slow reference BLAS unless OpenBLAS is installed."""
    if not os.path.exists("/proc/self/maps"):
        return "an unknown BLAS"
    with open("/proc/self/maps") as maps:
        return "OpenBLAS" if "openblas" in maps.read() else "a BLAS other than OpenBLAS"


print(f"NumPy {np.__version__} on {backend()}", flush=True)
for line in sys.stdin:
    request = json.loads(line)
    call = call_of(request["kernel"], request["shape"])
    call()
    start = time.perf_counter()
    for _ in range(request["calls"]):
        call()
    print((time.perf_counter() - start) / request["calls"], flush=True)
