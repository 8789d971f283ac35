# This spec runs the code in seating.py.
name: seating
instances:
  - {python: seating.py:problem}
runs: 10
stop:
  generations: 200
defaults:
  mutation: moves-random
  cr: 0.9
variants:
  swaps: {moves: swap}
  reversals: {moves: reversal}
  descent: {moves: reversal, local_search: two-opt, population: 8}
