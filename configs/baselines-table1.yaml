# Table 1's variants against the baselines with their defaults, at equal cost calls.
name: baselines-table1
instances: [br17, ftv33, ftv35, ftv38, ftv44]
runs: 12
seed: 3
stop:
  cost_calls: 25000*n^2
variants:
  RPI: {mutation: relative-position, cr: 0.6, local_search: insertion}
  Def2: {mutation: moves-first, cr: 0.6, local_search: insertion}
  random search: {algorithm: random-search}
  hill climbing: {algorithm: hill-climbing}
  annealing: {algorithm: annealing}
  iterated local search: {algorithm: iterated-local-search}
  genetic: {algorithm: genetic}
