"""Compares this tree with a release: the same answers to the bit, and its pickles open here.

The release is built under build/release, and runs on the packages that are installed here, so that
nothing but medoids differs. release_calls.py holds the calls.
"""

import argparse
import os
import pickle
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from .release_calls import Answer, answers, plain

ROOT = Path(__file__).parents[1]
LAST_RELEASE = "5e9d2ab"
# The calls whose answers were corrected since. The upgrade note in docs/install.md lists them.
CORRECTED = {
    r"init='k-medoids\+\+'": '"k-medoids++" is the best of several draws',
}
# A silhouette's means are added in another order now. Only these floats may move, and only so far.
SILHOUETTES, LAST_DIGITS = r"\d+\. (silhouette .*\.values|choose_k .*\.silhouettes)\[\d+\]$", 1e-14


def build(commit: str) -> Path:
    name = subprocess.check_output(["git", "rev-parse", "--verify", commit], cwd=ROOT)
    tree = ROOT / "build" / "release" / name.decode().strip()
    if not tree.exists():
        subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, tree], check=True)
    subprocess.run(["git", "checkout", "--quiet", tree.name], cwd=tree, check=True)
    command = [sys.executable, "setup.py", "--quiet", "build_ext", "--inplace"]
    subprocess.run(command, cwd=tree, check=True)
    return tree


def answers_of(tree: Path) -> dict:
    with tempfile.TemporaryDirectory() as folder:
        file, script = Path(folder, "answers.pickle"), ROOT / "tools" / "release_calls.py"
        environment = os.environ | {"PYTHONPATH": str(tree)}
        subprocess.run([sys.executable, script, file], env=environment, check=True)
        source, found = pickle.loads(file.read_bytes())
    if not Path(source).is_relative_to(tree):
        sys.exit(f"Python imported {source}, and not the release in {tree}.")
    return found


def difference(old, new, place: str) -> str:
    """The first place at which the new answer departs from the old one. It may have more fields."""
    if isinstance(old, dict) and isinstance(new, dict):
        parts = (difference(old[key], new.get(key), f"{place}.{key}") for key in old)
        return next(filter(None, parts), "")
    if isinstance(old, list) and isinstance(new, list) and old != new and len(old) == len(new):
        parts = (difference(old[i], new[i], f"{place}[{i}]") for i in range(len(old)))
        return next(filter(None, parts), "")
    if old != new and re.match(SILHOUETTES, place) and abs(old - new) <= LAST_DIGITS:
        return ""
    return "" if old == new else f"{place} was {old!r:.100} and is {new!r:.100}"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.release", description=__doc__)
    parser.add_argument("commit", nargs="?", default=LAST_RELEASE, help="default: %(default)s")
    parser.add_argument("--built", type=Path, help="a folder in which it is built already")
    args = parser.parse_args()
    old = answers_of(args.built.resolve() if args.built else build(args.commit))

    faults, corrected = [], Counter()
    for label, new in answers():
        before = Answer(*old[label])
        if found := difference(before.plain, new.plain, f"{label}: "):
            reasons = [why for pattern, why in CORRECTED.items() if re.search(pattern, label)]
            corrected.update(reasons)
            faults += [] if reasons else [found]
        if before.pickled:
            opened = plain(pickle.loads(before.pickled), new.unseen)
            if found := difference(before.plain["value"], opened, f"The pickle of {label}: "):
                faults.append(found)

    pickles = sum(bool(Answer(*answer).pickled) for answer in old.values())
    print(*faults, *(f"{count} corrected: {why}" for why, count in corrected.items()), sep="\n")
    print(f"{len(old)} calls and {pickles} pickles, {len(faults)} differences")
    sys.exit(bool(faults))


if __name__ == "__main__":
    main()
