# Which kind of move suits which problem? No local search, so the mutation does the work.
name: moves
instances: [ftv33, berlin52, nug20, ta011, queens-16, knapsack-100]
runs: 10
seed: 1
stop:
  generations: 1000
defaults:
  mutation: moves-first
  f: {min: 0.02, max: 0.4}
  crossover: none
variants:
  swap: {moves: swap, only: &permutations [ftv33, berlin52, nug20, ta011, queens-16]}
  adjacent: {moves: adjacent, only: *permutations}
  insertion: {moves: insertion, only: *permutations}
  reversal: {moves: reversal, only: *permutations}
  arc-cycle: {moves: arc-cycle, only: [ftv33, berlin52]}
  flip: {moves: flip, only: [knapsack-100]}
