# Table 1 under other readings of what the paper leaves open, one change at a time.
name: sensitivity-table1
instances: [ftv33, ftv35, ftv38]
runs: 20
seed: 2
stop:
  generations: 2500
defaults:
  population: 50
  f: {min: 0.4, max: 1.0}
  crossover: binomial
  cr: 0.6
  local_search: insertion
variants:
  RPI rate: {mutation: relative-position, cr: [0.2, 0.6, 0.9]}
  Def2 rate: {mutation: moves-first, cr: [0.2, 0.6, 0.9]}
  RPI crossover: {mutation: relative-position, crossover: [binomial-repair, exponential, order, none]}
  Def2 crossover: {mutation: moves-first, crossover: [binomial-repair, exponential, order, none]}
  RPI descent: {mutation: relative-position, local_search: [swap, two-opt, or-opt]}
  Def2 descent: {mutation: moves-first, local_search: [swap, two-opt, or-opt]}
