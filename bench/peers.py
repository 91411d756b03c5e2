"""The Python side of the benchmark: `python peers.py <row> <scratch folder>` prints what spatstat.R does."""
import importlib
import json
import sys
import time

import numpy as np
from scipy.spatial import cKDTree


def peer(name):
    """A package that only some rows need."""
    try:
        return importlib.import_module(name)
    except ImportError:
        sys.exit(f"This row needs {name}, from pip or conda-forge. Set PYTHON to use another interpreter")


def load(scratch, name):
    return np.fromfile(f"{scratch}/{name}.bin").reshape(2, -1)


def count_pairs(scratch):
    points = load(scratch, "uniform").T.copy()
    r = np.linspace(0, 0.05, 513)

    def run():
        tree = cKDTree(points)
        # Its documentation advises separate bins, summed afterwards, when there are many distances.
        counts = np.cumsum(tree.count_neighbors(tree, r, cumulative=False)) - len(points)
        return [counts[k] / len(points) ** 2 for k in (128, 256)]

    return run


def transform(name, modes, accuracy):
    def prepare(scratch):
        finufft = peer("finufft")
        x, y = 2 * np.pi * load(scratch, name)
        ones = np.ones(len(x), complex)

        def run():
            out = finufft.nufft2d1(x, y, ones, (2 * modes + 1,) * 2, eps=accuracy, isign=-1, nthreads=1)
            return [out[modes + 3, modes + 5].real, out[1, 2 * modes].imag]

        return run

    return prepare


def nhood_enrichment(scratch):
    squidpy, anndata, pandas = map(peer, ("squidpy", "anndata", "pandas"))
    points = load(scratch, "slide").T.copy()
    types = pandas.Categorical(np.fromfile(f"{scratch}/slide-types.bin", np.uint8).astype(str))
    first, second = (types.categories.get_loc(name) for name in ("0", "1"))

    def run():
        cells = anndata.AnnData(obs=pandas.DataFrame({"type": types}), obsm={"spatial": points})
        squidpy.gr.spatial_neighbors_radius(cells, radius=np.sqrt(15 / np.pi))
        squidpy.gr.nhood_enrichment(cells, "type", seed=1, n_jobs=1, show_progress_bar=False)
        found = cells.uns["type_nhood_enrichment"]
        return [float(found[name][first, second]) for name in ("count", "zscore")]

    return run


ROWS = {
    "nhood_enrichment": nhood_enrichment,
    "count_pairs": count_pairs,
    "nufft_dense": transform("nufft", 250, 1e-6),
    "nufft_precise": transform("nufft", 250, 1e-12),
    "nufft_sparse": transform("nufft-sparse", 1000, 1e-6),
}

run = ROWS[sys.argv[1]](sys.argv[2])


def timed():
    start = time.perf_counter()
    answer = run()
    return answer, 1000 * (time.perf_counter() - start)


answer, first = timed()
warm = np.median([timed()[1] for _ in range(1 if first > 1500 else 7)])
try:
    peak = next(int(line.split()[1]) for line in open("/proc/self/status") if "VmHWM" in line) / 1024
except OSError:
    peak = 0
print(json.dumps({"answer": answer, "first": first, "warm": warm, "megabytes": peak}))
