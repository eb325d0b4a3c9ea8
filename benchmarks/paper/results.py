"""The results file: for each data set, k and method, the mean of each figure over the seeds."""

import json
from collections import defaultdict
from pathlib import Path
from statistics import mean
from typing import Any

from .grid import Job

PUBLISHED = Path(__file__).parent.parent / "results" / "paper.json"


def save(path: Path, about: str, runs: dict[Job, dict[str, float]]) -> None:
    by_cell = defaultdict(list)
    for job, figures in runs.items():
        by_cell[job.data, job.k, job.method].append(figures)
    rows = [
        [*cell, {name: float(f"{mean(run[name] for run in seeds):.6g}") for name in seeds[0]}]
        for cell, seeds in by_cell.items()
    ]
    lines = ",\n".join(json.dumps(row, separators=(",", ":")) for row in rows)
    path.write_text(f'{{"about": {json.dumps(about)}, "rows": [\n{lines}\n]}}\n', encoding="utf-8")


class Results:
    def __init__(self, path: Path = PUBLISHED) -> None:
        stored = json.loads(path.read_text(encoding="utf-8"))
        self.about: str = stored["about"]
        self.rows: list[Any] = stored["rows"]

    def by_k(self, figure: str, method: str, data: str = "leaves") -> dict[int, float]:
        return dict(sorted((k, f[figure]) for d, k, m, f in self.rows if (d, m) == (data, method)))

    def by_n(self, figure: str, method: str, k: int) -> dict[int, float]:
        """On MNIST."""
        rows = [row for row in self.rows if row[0].startswith("MNIST") and row[1:3] == [k, method]]
        return {int(data.split()[1]): figures[figure] for data, _, _, figures in rows}

    def ratio(self, figure: str, above: str, below: str, data: str = "leaves") -> dict[int, float]:
        """One method's figure divided by another's, by k."""
        top, bottom = self.by_k(figure, above, data), self.by_k(figure, below, data)
        return {k: top[k] / bottom[k] for k in top if k in bottom}

    def mnist_ks(self) -> list[int]:
        return sorted({k for data, k, _, _ in self.rows if data.startswith("MNIST")})
