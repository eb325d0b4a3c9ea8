"""Grade a folder of submissions. This is no sandbox: their code runs with your rights."""

import argparse
import sys
import tempfile
from pathlib import Path

from .course import ASSIGNMENTS, Assignment
from .reports import safe_cell, write_feedback, write_points
from .runner import run_tests


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m assignments.grade", description=__doc__)
    parser.add_argument("assignment", type=int, choices=ASSIGNMENTS)
    parser.add_argument("submissions", type=Path, help="holds one folder for each student")
    parser.add_argument("--seed", type=int, required=True, help="chooses the random inputs")
    parser.add_argument("--out", type=Path, help="a new folder; default: build/grades/ASSIGNMENT")
    parser.add_argument("--timeout", type=float, default=120, help="seconds for each student")
    args = parser.parse_args(argv)
    assignment = ASSIGNMENTS[args.assignment]
    out = args.out or Path("build", "grades", assignment.source.name)

    entries = sorted(p for p in args.submissions.glob("*") if not p.name.startswith((".", "__")))
    students = [entry for entry in entries if entry.is_dir()]
    if not students:
        parser.error(
            f"No folders in {args.submissions}. Put each student's files in a folder there."
        )
    if (out / "points.csv").exists():
        parser.error(
            f"{out / 'points.csv'} may hold your marks. Delete it, or choose another --out."
        )
    for entry in entries:
        if entry not in students:
            print(f"Not graded: {entry.name!r} is no folder. Unpack it into one.", file=sys.stderr)
    _check_model(assignment, args.seed, args.timeout)

    (out / "feedback").mkdir(parents=True, exist_ok=True)
    outcomes = {}
    for student in students:
        outcome = outcomes[student.name] = run_tests(assignment, student, args.seed, args.timeout)
        write_feedback(out / "feedback" / f"{student.name}.txt", assignment, outcome, args.seed)
        print(f"{sum(outcome.points.values()):3}  {safe_cell(student.name)}", flush=True)
    write_points(out / "points.csv", assignment, outcomes)
    print(f"Wrote {out / 'points.csv'}. The columns of the written questions are yours to fill.")


def _check_model(assignment: Assignment, seed: int, timeout: float) -> None:
    """A missing compiler or a broken test must not pass for the failure of a whole class."""
    with tempfile.TemporaryDirectory() as folder:
        assignment.write_model(Path(folder))
        failures = run_tests(assignment, Path(folder), seed, timeout).failures
    if failures:
        sys.exit(
            f"Nobody was graded, as the model solution fails here:\n{failures[min(failures)]}\n"
            "Raise --timeout, or see why: run `python -m assignments.handouts --solutions`, "
            f"then `pytest --seed {seed}` in build/solutions/{assignment.source.name}."
        )


if __name__ == "__main__":
    main()
