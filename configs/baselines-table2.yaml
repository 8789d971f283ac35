# Table 2's variants against the baselines with their defaults, at equal cost calls.
name: baselines-table2
instances: [queens-10, queens-12, queens-14, queens-16, queens-18, queens-20, queens-22]
runs: 30
seed: 3
stop:
  cost_calls: 2000*n^2
variants:
  RPI: {mutation: relative-position, cr: 0.2}
  PM: {mutation: permutation-matrix, eta: 0.6, cr: 0.2}
  Def2: {mutation: moves-first, cr: 0.2}
  Def3: {mutation: moves-random, cr: 0.2}
  random search: {algorithm: random-search}
  hill climbing: {algorithm: hill-climbing}
  annealing: {algorithm: annealing}
  iterated local search: {algorithm: iterated-local-search}
  genetic: {algorithm: genetic}
table:
  layout: generations
  effort: cost_calls
