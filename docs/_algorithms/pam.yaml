number: 2
lines: |
  repeat | A pass begins, with medoids {M} and loss {TD}.
    (ΔTD*, m*, x*) ← (0, null, null) | The swap to beat is to do nothing.
    foreach m_i ∈ {m_1, …, m_k} do | Suppose that point {M[i]} gave up slot {i}.
      foreach x_j ∉ {m_1, …, m_k} do | Try point {j} in place of point {M[i]}.
        ΔTD ← 0 | Begin with the candidate's own term: it would stop paying {d_nearest[j]}.
        foreach x_o ∉ {m_1, …, m_k} ∖ m_i do ΔTD ← ΔTD + Δ(x_o, m_i, x_j) | Point {o}, of slot {nearest[o]}, adds its change by Equation 4. The sum stands at {ΔTD}.
        if ΔTD < ΔTD* then (ΔTD*, m*, x*) ← (ΔTD, m_i, x_j) | Point {j} in slot {i} comes to {ΔTD}. The best so far is {ΔTD_best}.
    break if ΔTD* ≥ 0 | The pass's best change is {ΔTD_best}. Go on only if that is a gain.
    swap medoid m* with non-medoid x* | Point {x_best} takes slot {m_best}, and the caches follow.
    TD ← TD + ΔTD* | The loss falls to {TD}.
  return TD, M, C | No single swap helps. Medoids {M}, loss {TD}.
show:
  {TD: 1-11, M: 1-11, i: 3-7, j: 4-7, o: 6, m_best: 2-10, x_best: 2-10, ΔTD: 5-7, ΔTD_best: 2-10,
   nearest: 1-11, d_nearest: 1-11, d_second: 1-11}
labels:
  {ΔTD_best: ΔTD*, m_best: slot of m*, x_best: x*, d_nearest: "d_{nearest}", d_second: "d_{second}"}
jumps: {Next verdict: [7], Next swap: [9]}
