"""Reads the facts that only the handout states, so that it cannot disagree with the grading."""

import re
from pathlib import Path


def read_points(handout: Path, kind: str) -> dict[int, int]:
    """The points of each "Task" or "Question", from headings like "### Task 2: x (10 points)"."""
    heading = rf"^### {kind} (\d+)\b.*\((\d+) points?\)$"
    found = re.findall(heading, handout.read_text(encoding="utf-8"), re.MULTILINE)
    return {int(number): int(points) for number, points in found}


def read_file_name(handout: Path) -> str:
    """The file that the student completes."""
    found = re.search(r"Work in `(.+?)`", handout.read_text(encoding="utf-8"))
    if not found:
        raise ValueError(f"{handout} names no file to complete. Add: Work in `FILE`.")
    return found[1]
