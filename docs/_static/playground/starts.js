// The starts of medoids.reference. Each adds k medoids to the state s. BUILD and LAB keep their
// variables in v, and yield the number of each line of pseudocode once they have carried it out.

import { draw, seeded, subsample } from "./draws.js";
import { NULL, total } from "./state.js";

/** Algorithm 1. */
function* build(s, v, { k }) {
  [v.TD, v.m_1] = [Infinity, NULL];                                           yield 1;
  yield* mostCentral(s, v, s.X, 2);
  s.add(v.m_1);
  while (s.M.length < k) {                                                    yield 6;
    [v.ΔTD_best, v.x_best] = [Infinity, NULL];                                yield 7;
    yield* bestAddition(s, v, s.nonMedoids(), 8);
    v.TD += v.ΔTD_best;
    s.add(v.x_best);                                                          yield 14;
  }
  yield 15;
}

/** Algorithm 5. */
function* lab(s, v, { k, seed }) {
  const [size, random] = [10 + Math.ceil(Math.sqrt(s.X.length)), seeded(seed)];
  [v.TD, v.m_1] = [Infinity, NULL];                                           yield 1;
  v.S = subsample(s.X, size, random);                                         yield 2;
  yield* mostCentral(s, v, v.S, 3);
  s.add(v.m_1);
  while (s.M.length < k) {                                                    yield 7;
    [v.ΔTD_best, v.x_best] = [Infinity, NULL];                                yield 8;
    v.S = subsample(s.nonMedoids(), size, random);                            yield 9;
    yield* bestAddition(s, v, v.S, 10);
    v.TD += v.ΔTD_best;
    s.add(v.x_best);                                                          yield 16;
  }
  yield 17;
}

/** Four lines that BUILD and LAB share: which of these points is the best first medoid? */
function* mostCentral(s, v, points, line) {
  for (v.j of points) {                                                       yield line;
    v.TD_j = 0;                                                               yield line + 1;
    for (v.o of points.filter((o) => o !== v.j)) {
      v.TD_j += s.term(s.lookUp(v.o, v.j));                                   yield line + 2;
    }
    if (v.TD_j < v.TD) [v.TD, v.m_1] = [v.TD_j, v.j];                         yield line + 3;
    s.verdicts++;
  }
}

/** Six more lines that they share: which of these points saves them most? */
function* bestAddition(s, v, points, line) {
  for (v.j of points) {                                                       yield line;
    v.ΔTD = -s.d_nearest[v.j];                                                yield line + 1;
    for (v.o of points.filter((o) => o !== v.j)) {                            yield line + 2;
      v.δ = s.term(s.lookUp(v.o, v.j) - s.d_nearest[v.o]);                    yield line + 3;
      if (v.δ < 0) v.ΔTD += v.δ;                                              yield line + 4;
    }
    if (v.ΔTD < v.ΔTD_best) [v.ΔTD_best, v.x_best] = [v.ΔTD, v.j];            yield line + 5;
    s.verdicts++;
  }
}

/** Draw each medoid in proportion to its distance from those so far. */
function* kmeanspp(s, v, { k, seed }) {
  const random = seeded(seed);
  s.add(draw(s.X.length, random));
  while (s.M.length < k) {
    if (s.TD > 0) {
      const share = random();
      s.add(s.X.find((o) => total(s.d_nearest.slice(0, o + 1)) / s.TD > share));
    } else s.add(subsample(s.nonMedoids(), 1, random)[0]); // Only duplicates of medoids are left.
  }
}

function* random(s, v, { k, seed }) {
  for (const j of subsample(s.X, k, seeded(seed))) s.add(j);
}

export const STARTS = { build, lab, kmeanspp, random };
export const HAS_LINES = ["build", "lab"];
