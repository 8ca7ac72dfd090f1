"""Run All against a bare notebook, and memory.

python benchmarks/lessons.py [NN ...]
"""

import json
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any

import nbformat
from nbclient import NotebookClient

HERE = Path(__file__).resolve().parent
BARE = """
import ipywidgets, numpy, pandas, scipy.optimize
import matplotlib.pyplot as plt
plt.plot([0, 1]); plt.show()
"""
MEASURE = f"""
import json, sys, psutil
megabytes = psutil.Process().memory_info().rss / 1e6
sys.path.insert(0, {str(HERE)!r})
import in_kernel
growth = in_kernel.growth(in_kernel.shown()[-1]) if WITH_GROWTH else None
"""


def execute(cells: list[Any]) -> tuple[float, Any]:
    """Seconds from the first cell to the last, without the start of the kernel; and the notebook."""
    marks: list[float] = []
    notebook = nbformat.v4.new_notebook(cells=cells)
    client = NotebookClient(notebook, kernel_name="python3", extra_arguments=["--log-level=ERROR"])
    client.on_cell_execute = client.on_cell_executed = lambda **_: marks.append(time.perf_counter())
    with tempfile.TemporaryDirectory() as folder:
        client.execute(cwd=folder)
    return marks[-1] - marks[0], notebook


def main(prefixes: list[str]) -> None:
    code = nbformat.v4.new_code_cell
    paths = [
        p
        for p in sorted(HERE.parent.glob("notebooks/[0-9]*.ipynb"))
        if p.name.startswith(tuple(prefixes) or "")
    ]
    run_alls, memories = [], []
    for path in paths:
        cells = nbformat.read(path, as_version=4).cells
        pairs = [(execute([code(BARE)])[0], execute(cells)[0]) for _ in range(3)]
        bare, lesson = (median(times) for times in zip(*pairs, strict=True))
        measure = code(MEASURE.replace("WITH_GROWTH", str(path == paths[0])))
        _, notebook = execute([*cells, measure, code("print(json.dumps([megabytes, growth]))")])
        megabytes, growth = json.loads(notebook.cells[-1].outputs[-1].text)
        print(f"{path.stem}: Run All {lesson:.1f} s, {lesson / bare:.1f} × bare; {megabytes:.0f} MB")
        if growth:
            print(f"    500 moves leave {growth[0]:+.0f} kB and {growth[1]:+d} figures")
        run_alls.append(lesson / bare)
        memories.append(megabytes)
    print(f"Slowest Run All {max(run_alls):.1f} × bare; largest kernel {max(memories):.0f} MB")


if __name__ == "__main__":
    main(sys.argv[1:])
