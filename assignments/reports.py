"""What grading says about one submission: to the teacher in a line, to the student in full."""

import hashlib
import os
import re
import shutil
from collections import Counter, defaultdict
from collections.abc import Collection
from pathlib import Path

from .course import Assignment
from .runner import Outcome
from .template.checker.causes import Cause

DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)  # Windows' own names.


def safe_cell(name: str) -> str:
    """Text that a spreadsheet shows, and never evaluates, even if it splits at semicolons."""
    text = "".join(c if c.isprintable() and c != ";" else "_" for c in name)
    return text if text[:1].isalnum() else f"'{text}"


def file_names(students: Collection[str]) -> dict[str, str]:
    """For each a name that any system allows, and that no other has even where case is ignored."""
    names, spellings = {}, Counter(student.casefold() for student in students)
    for student in students:
        name = re.sub(r'[\0-\x1f<>:"/\\|?*]|^\.|[. ]$', "_", student)
        name = name.encode("utf-8")[:120].decode("utf-8", "ignore")
        if not name or name != student or spellings[student.casefold()] > 1 or DEVICES.match(name):
            name = f"{name.replace('.', '_')}-{hashlib.sha256(student.encode()).hexdigest()[:6]}"
        names[student] = os.fsdecode(name.encode("utf-8"))  # The same bytes in an ASCII locale.
    return names


def summary(outcome: Outcome) -> str:
    """The notes, and why each lost task was lost."""
    lost = defaultdict(list)
    for task, cause in outcome.causes.items():
        if cause is not Cause.NO_FILE:  # The notes say that already.
            lost[cause].append(str(task))
    reasons = [f"task{'s' * (len(t) > 1)} {', '.join(t)}: {c.value}" for c, t in lost.items()]
    return ". ".join([*outcome.notes, *reasons])


def messages(outcome: Outcome) -> dict[int, str]:
    """The failure of each lost task. One that several share, as a compile error is, stands once."""
    first: dict[str, int] = {}
    return {
        task: text if first.setdefault(text, task) == task else f"As in task {first[text]}."
        for task, text in outcome.failures.items()
    }


def write_feedback(path: Path, assignment: Assignment, outcome: Outcome, seed: int) -> None:
    tasks, failures, origin = assignment.tasks, messages(outcome), outcome.submission.origin
    parts = [
        f"{assignment.source.name}, seed {seed}: {outcome.total} of "
        f"{sum(tasks.values())} points for the tasks.\nThe written questions, "
        f"{sum(assignment.questions.values())} points, are marked by your teacher.",
        *([f"Graded file: {origin}"] if origin else []),
        *(f"Note: {note}." for note in outcome.notes),
    ]
    for task, worth in tasks.items():
        parts.append(f"=== Task {task}: {outcome.points[task]} of {worth} ===")
        if task in failures:
            parts.append(failures[task])
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n\n".join(parts) + "\n", encoding="utf-8", errors="replace")


def write_graded(folder: Path, outcome: Outcome) -> None:
    """The code as it was run, and the answers, so that nobody has to open an archive to mark."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True, exist_ok=True)
    for name, code in outcome.submission.code.items():
        (folder / name).write_text(code, "utf-8")
    for name, data in outcome.submission.answers.items():
        (folder / name).write_bytes(data)
