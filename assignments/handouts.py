"""Write the students' folders, without solutions or hidden tests."""

import argparse
import shutil
from pathlib import Path

from .course import ASSIGNMENTS


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m assignments.handouts", description=__doc__)
    parser.add_argument("out", nargs="?", type=Path, help="default: build/handouts")
    parser.add_argument(
        "--solutions",
        action="store_true",
        help="write the teacher's copies instead, by default to build/solutions",
    )
    args = parser.parse_args(argv)
    out = args.out or Path("build", "solutions" if args.solutions else "handouts")

    for assignment in ASSIGNMENTS.values():
        folder = out / assignment.source.name
        if (folder / "checker").is_dir():
            shutil.rmtree(folder)
        elif folder.exists():
            parser.error(f"{folder} exists and is no handout. Move it, or choose another folder.")
        assignment.write_tests(folder, hidden=args.solutions)
        if args.solutions:
            assignment.write_model(folder)
        else:
            assignment.write_starter(folder)
        print(folder)


if __name__ == "__main__":
    main()
