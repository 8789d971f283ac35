# All five of the paper's mutations, in seconds and with nothing to download.
name: quick
instances: [queens-10, queens-14]
runs: 10
seed: 1
stop:
  generations: 2500
defaults:
  population: 50
  f: {min: 0.4, max: 1.0}
  crossover: binomial
  cr: 0.2
variants:
  RPI: {mutation: relative-position}
  FB: {mutation: forward-backward}
  PM: {mutation: permutation-matrix, eta: 0.6}
  Def2: {mutation: moves-first, moves: swap}
  Def3: {mutation: moves-random, moves: swap}
table:
  layout: generations
