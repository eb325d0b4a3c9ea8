"""How much memory is free, under the limits of containers and batch jobs."""

import numpy as np
import pytest

import medoids
from medoids._base import memory

GB = 10**9
V2 = "0::/slurm/job/step\n"
V1 = "5:cpu:/other\n4:cpuset,memory:/slurm/job/step\n"


@pytest.fixture
def machine(tmp_path, monkeypatch):
    def machine(own, files):
        files = {f"cgroup/{name}": text for name, text in files.items()}
        files["proc/self/cgroup"] = own
        files["proc/meminfo"] = "MemAvailable: 3000000 kB\nSwapFree: 0 kB\n"
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n", encoding="ascii")
        monkeypatch.setattr(memory, "_PROC", tmp_path / "proc")
        monkeypatch.setattr(memory, "_CGROUPS", tmp_path / "cgroup")

    return machine


@pytest.mark.parametrize(
    ("own", "files", "free"),
    [
        (V2, {"slurm/job/step/memory.max": "max"}, 3_072_000_000),
        (V2, {"memory.max": GB}, GB),
        (V2, {"slurm/job/step/memory.max": "max", "slurm/job/memory.max": GB}, GB),
        (V2, {"slurm/job/step/memory.max": 2 * GB, "slurm/memory.max": GB, "a/memory.max": 1}, GB),
        (V2, {"slurm/memory.max": GB, "slurm/memory.current": 2 * GB}, 0),
        (
            V2,
            {
                "slurm/memory.max": 2 * GB,
                "slurm/memory.current": 2 * GB,
                "slurm/memory.stat": f"anon {GB}\nactive_file {GB // 2}\ninactive_file {GB // 2}",
            },
            GB,
        ),
        (
            V1,
            {
                "memory/slurm/job/memory.limit_in_bytes": 2 * GB,
                "memory/slurm/job/memory.usage_in_bytes": GB,
                "memory/other/memory.limit_in_bytes": 1,
            },
            GB,
        ),
    ],
)
def test_the_tightest_limit_above_the_process_counts(machine, own, files, free):
    machine(own.strip(), files)
    assert memory.available() == free


def test_a_matrix_is_refused_when_the_job_has_used_its_memory(machine):
    machine(V2.strip(), {"slurm/job/memory.max": 2 * GB, "slurm/job/memory.current": 19 * GB // 10})
    with pytest.raises(MemoryError, match=r"0\.8 GB, but 0\.1 GB are free"):
        medoids.pairwise(np.zeros((10_000, 2)))
