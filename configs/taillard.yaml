# The usual protocol for the permutation flow shop, on the first 30 of Taillard's 120 instances:
# a time limit that grows with jobs (n) and machines (m), and deviations by size of instance.
# For the full study, take ta001..ta120 and 0.015*n*m seconds. That is 4.6 CPU hours a variant.
name: taillard
instances: [ta001..ta030]
runs: 5
seed: 1
stop:
  seconds: 0.002*n*m
defaults:
  population: 20
  local_search: insertion
variants:
  RPI: {mutation: relative-position}
  Def2: {mutation: moves-first, moves: insertion}
  Def3: {mutation: moves-random, moves: insertion}
  Def3 plain: {mutation: moves-random, moves: insertion, local_search: none}
table:
  layout: gap
