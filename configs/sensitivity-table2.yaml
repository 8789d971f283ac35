# Table 2 under other readings of what the paper leaves open.
name: sensitivity-table2
instances: [queens-10, queens-14, queens-18]
runs: 20
seed: 2
stop:
  generations: 4000
defaults:
  population: [50, 500]
  f: {min: 0.4, max: 1.0}
  crossover: [binomial, binomial-repair, exponential, order, none]
  cr: [0.2, 0.6]
variants:
  RPI: {mutation: relative-position}
  PM: {mutation: permutation-matrix, eta: 0.6}
  Def2: {mutation: moves-first}
  Def3: {mutation: moves-random}
table:
  layout: generations
