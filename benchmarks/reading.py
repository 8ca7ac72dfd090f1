"""How reading grows with the size of a file, and how soon one that is too large is refused.

python benchmarks/reading.py
"""

import time
import tracemalloc
from io import BytesIO

import numpy as np
import pandas as pd

import thermomix as tm


def simulated(rows: int, kind: str) -> bytes:
    rng = np.random.default_rng(0)
    table = pd.DataFrame(
        {"T_K": rng.integers(280, 340, rows), "x1": rng.random(rows), "sigma_mN_m": rng.uniform(20, 70, rows)}
    )
    stream = BytesIO()
    (table.round(5).to_csv if kind == "csv" else table.round(5).to_excel)(stream, index=False)
    return stream.getvalue()


def seconds(content: bytes) -> tuple[float, str]:
    start = time.perf_counter()
    try:
        outcome = f"{len(tm.read(content))} rows"
    except ValueError as error:
        outcome = str(error)
    return time.perf_counter() - start, outcome


def main() -> None:
    for kind in ("csv", "xlsx"):
        seconds(simulated(10, kind))
        for rows in (10_000, 100_000, 110_000):
            content = simulated(rows, kind)
            taken, outcome = seconds(content)
            tracemalloc.start()
            seconds(content)
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
            print(f"{kind:4} {rows:7,} rows: {taken:5.2f} s, {peak / 1e6:4.0f} MB  {outcome}")


if __name__ == "__main__":
    main()
