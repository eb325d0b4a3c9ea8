"""Correct answers to the budgeted tasks, written unlike the model solutions.

They copy the matrix, read entries twice, add in other orders, keep tables and use classes.
"""

import heapq
import math


class Clustering:
    def __init__(self, D, M):
        self.rows, self.M, self.history = [[float(d) for d in row] for row in D], list(M), []

    def table(self):
        """Every (ΔTD, slot, point), from a gain for each point and a correction for each slot."""
        points = range(len(self.rows))
        gain = dict.fromkeys(set(points) - set(self.M), 0.0)
        extra = [dict(gain) for _ in self.M]
        for row in reversed(self.rows):
            ranked = [*((row[m], i) for i, m in enumerate(self.M)), (math.inf, 0)]
            (first, slot), (second, _) = heapq.nsmallest(2, ranked)
            for j in gain:
                if row[j] < first:
                    gain[j] += row[j] - first
                else:
                    extra[slot][j] += min(row[j], second) - first
        return [(gain[j] + extra[i][j], i, j) for j in gain for i in range(len(self.M))]

    def exchange(self, delta, i, j):
        self.history.append([i, self.M[i], j, delta])
        self.M[i] = j

    def loss(self, M):
        return math.fsum(min(row[m] for m in M) for row in self.rows)


def build(D, k):
    M, costs = [], [math.inf] * len(D)
    while len(M) != k:
        best = None
        for j in range(len(D)):
            if j in M:
                continue
            new = []
            for o in range(len(D)):
                new.append(D[o][j] if D[o][j] < costs[o] else costs[o])
            if best is None or sum(new) < sum(best[1]):
                best = j, new
        M.append(best[0])
        costs = best[1]
    return [sum(costs), tuple(M)]


def fastpam1(D, M):
    state = Clustering(D, M)
    while (best := min(state.table(), default=(0,)))[0] < -1e-9:
        state.exchange(*best)
    return tuple(state.history)


def changes(D, cache, k, j):
    shared, own = 0, [0] * k
    for o, (slot, first, second) in enumerate(zip(*cache, strict=True)):
        shared += min(0, D[o][j] - first)
        own[slot] += max(first, min(D[o][j], second)) - first
    return [shared + part for part in own]


def pam(D, M):
    """Reynolds' order of loops. It changes the M that it is given."""
    swaps = []
    while True:
        before, best = sum(min(row[m] for m in M) for row in D), (0, 0, 0)
        for i in reversed(range(len(M))):
            rest = M[:i] + M[i + 1 :]
            without = [min([row[m] for m in rest] + [math.inf]) for row in D]
            for j in set(range(len(D))).difference(M):
                after = sum(min(row[j], d) for row, d in zip(D, without, strict=True))
                best = min(best, (after - before, i, j))
        delta, i, j = best
        if not delta:
            return swaps
        swaps.append((i, M[i], j, delta))
        M[i] = j


def best_swaps(D, M):
    best = [(0, -1) for _ in M]
    for delta, i, j in Clustering(D, M).table():
        best[i] = min(best[i], (delta, j))
    return best


def fastpam2(D, M, tau):
    state = Clustering(D, M)
    while True:
        waiting = {i: swap for i, swap in enumerate(best_swaps(state.rows, state.M)) if swap[0]}
        if not waiting:
            return state.history
        while waiting:
            i = min(waiting, key=lambda i: waiting[i][0])
            delta, j = waiting.pop(i)
            state.exchange(delta, i, j)
            for i, (old, j) in list(waiting.items()):
                new = state.loss([*state.M[:i], j, *state.M[i + 1 :]]) - state.loss(state.M)
                waiting[i] = new, j
                if new >= 0 or new > tau * old:
                    del waiting[i]


def lab(D, k, sample):
    M, costs, left = [], [math.inf] * len(D), list(range(len(D)))
    for _ in range(k):
        S = sample(reversed(left), min(len(left), 10 + math.ceil(len(D) ** 0.5)))
        _, j = min((sum(D[o][j] if D[o][j] < costs[o] else costs[o] for o in S), j) for j in S)
        M.append(j)
        left.remove(j)
        costs = [min(cost, row[j]) for cost, row in zip(costs, D, strict=True)]
    return sum(costs), M


def fastclarans(D, M, patience, sample):
    """It computes no column twice."""
    columns, swaps, tries_left, cache = {m: [row[m] for row in D] for m in M}, [], patience, None
    while tries_left:
        if cache is None:
            rows = zip(*(columns[m] for m in M), strict=True)
            ranked = [
                sorted([*zip(row, range(len(M)), strict=True), (math.inf, 0)]) for row in rows
            ]
            cache = list(zip(*((r[0][1], r[0][0], r[1][0]) for r in ranked), strict=True))
        j = sample((o for o in range(len(D)) if o not in M), 1)[0]
        if j not in columns:
            columns[j] = [row[j] for row in D]
        deltas = changes([[d] for d in columns[j]], cache, len(M), 0)
        delta, i = min((delta, i) for i, delta in enumerate(deltas))
        tries_left -= 1
        if delta < 0:
            swaps.append((i, M[i], j, delta))
            M[i], cache, tries_left = j, None, patience
    return swaps
