"""Runs the teacher's tests on one submission, in a folder and a process of its own."""

import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from .course import Assignment


@dataclass(frozen=True)
class Outcome:
    points: dict[int, int]
    failures: dict[int, str]
    notes: list[str]  # For the teacher, in the grader's words: never text of the student's.


def run_tests(
    assignment: Assignment, submission: Path, seed: int, timeout: float, options: Sequence[str] = ()
) -> Outcome:
    """Of the submission, only the expected files are used. `options` go to pytest."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        folder, report = Path(scratch, "work"), Path(scratch, "report.json")
        assignment.write_tests(folder, hidden=True)
        notes = _collect(assignment, submission, folder)
        ended = _run_pytest(folder, [f"--seed={seed}", f"--report={report}", *options], timeout)
        verdicts = _read_verdicts(report)

    tasks = assignment.tasks
    reason = "the tests crashed" if ended else f"the tests were stopped after {timeout:g} s"
    if any(str(task) not in verdicts for task in tasks):
        notes.append(reason)
    found = {task: verdicts.get(str(task), f"No result: {reason}.") for task in tasks}
    failures = {task: str(verdict) for task, verdict in found.items() if verdict is not None}
    for name in (file.stem for file in assignment.model_files):
        if any(f"No module named '{name}'" in failure for failure in failures.values()):
            notes.append(f"{name}.py is imported but missing")
    return Outcome({t: 0 if t in failures else tasks[t] for t in tasks}, failures, notes)


def _collect(assignment: Assignment, submission: Path, folder: Path) -> list[str]:
    """Copy the submitted files, which an unpacked archive may have left in subfolders."""
    notes = []
    beside = [path.parent for path in _find(submission, assignment.solution.name)[:1]]
    for name in (file.name for file in assignment.model_files):
        # The copy next to the main file is the one that the student's own tests imported.
        found = sorted(_find(submission, name), key=lambda path: path.parent not in beside)
        if len(found) > 1 and name == assignment.solution.name:
            notes.append(f"several copies of {name}: the least nested one was used")
        if found:
            try:
                shutil.copyfile(found[0], folder / name)
            except OSError:
                notes.append(f"{name} is unreadable")
        elif name in (assignment.solution.name, "answers.md"):
            notes.append(f"{name} is missing")
    return notes


def _find(submission: Path, name: str) -> list[Path]:
    """The files of this name, the least nested first."""
    found = (path for path in submission.rglob(name) if path.is_file() and not path.is_symlink())
    return sorted(found, key=lambda path: (len(path.parts), path))


def _run_pytest(folder: Path, options: list[str], timeout: float) -> bool:
    """Whether it ended in time. Either way, the processes of its group are ended."""
    process = subprocess.Popen(
        [sys.executable, "-m", "pytest", "--capture=no", "--assert=plain", *options],
        cwd=folder,
        env={**os.environ, "PYTEST_ADDOPTS": "", "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
    try:
        process.wait(timeout)
        return True
    except subprocess.TimeoutExpired:
        return False
    finally:
        if hasattr(os, "killpg"):
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)
        process.kill()
        process.wait()


def _read_verdicts(report: Path) -> dict[str, object]:
    try:
        return dict(json.loads(report.read_text()))
    except (OSError, TypeError, ValueError):
        return {}
