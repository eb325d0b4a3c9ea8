"""Where Linux keeps the limits of a container or a batch job."""

from contextlib import suppress
from pathlib import Path

PROC, ROOT = Path("/proc"), Path("/sys/fs/cgroup")


def folders(resource: str) -> set[Path]:
    """The folders of this process's cgroups and of all above them, as any may hold the limit."""
    places = [Path()]
    with suppress(OSError, ValueError):
        for line in (PROC / "self/cgroup").read_text(encoding="utf-8").splitlines():
            _, resources, place = line.split(":", 2)
            if not resources or resource in resources.split(","):
                places += [Path(place.lstrip("/")), *Path(place.lstrip("/")).parents]
    return {root / place for root in (ROOT, ROOT / resource) for place in places}
