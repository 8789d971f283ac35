name: study
instances: [ftv33..ftv70]
runs: 30
stop:
  cost_calls: 50*n^2
variants:
  Mine:
    mutation: my_ops.py:pull
    strategy: current-to-rand
    crossover: none
    population: 20
  Def3: {mutation: moves-random, f: 0.02, crossover: order, cr: 0.2, population: 20}
  Annealing: {algorithm: annealing}
table:
  layout: gap
  caption: Deviation from the optimal tour
