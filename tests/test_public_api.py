"""The public names and signatures. Programs rely on them: add to this list, but change nothing."""

import inspect
from pathlib import Path

import medoids

PINNED = Path(__file__).with_name("public_api.txt")


def signature(function):
    full = inspect.signature(function)
    bare = [p.replace(annotation=p.empty) for p in full.parameters.values()]
    return str(full.replace(parameters=bare, return_annotation=full.empty))


def describe(name, thing):
    if inspect.ismodule(thing):
        for member in getattr(thing, "__all__", []) if name != "medoids" else dir(thing):
            if not member.startswith("_"):
                yield from describe(f"{name}.{member}", getattr(thing, member))
    elif inspect.isclass(thing):
        yield name + signature(thing)
        for member, value in sorted(vars(thing).items()):
            if not member.startswith(("_", "set_")):  # scikit-learn adds the set_..._request.
                yield f"{name}.{member}" + (signature(value) if inspect.isfunction(value) else "")
    else:
        yield name + signature(thing)


def test_the_public_surface_is_the_pinned_one():
    assert list(describe("medoids", medoids)) == PINNED.read_text(encoding="utf-8").splitlines()
