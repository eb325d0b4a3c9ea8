"""Checks that a randomised function asked for the right samples."""

from itertools import zip_longest

from .call import Call
from .cases import Sampler


def expect_requests(call: Call, actual: Sampler, right: Sampler, hint: str) -> None:
    for number, (a, r) in enumerate(zip_longest(actual.requests, right.requests), start=1):
        if a != r:
            call.fail(
                f"Call {number} of `sample` is the first that differs.\n"
                f"  actual:   {_describe(a)}\n  expected: {_describe(r)}",
                hint,
            )


def _describe(request: tuple[list[int], int] | None) -> str:
    return "no further call" if request is None else f"sample({request[0]}, {request[1]})"
