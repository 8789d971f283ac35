# Tunes DE for flow shops in under a minute, with nothing to download:
#   dde tune tuning
#   dde run results/flow-shop-tuning/tuned.yaml
name: flow-shop
instances: ta016..ta020
runs: 10
seed: 1
stop:
  cost_calls: 1000*n
tune:
  instances: ta011..ta015
  runs: 1000
  variant:
    mutation: [moves-first, moves-random, permutation-matrix]
    moves: [swap, insertion]
    strategy: [rand, best, current-to-rand]
    population: {from: 4, to: 200, log: true}
    f: {from: 0, to: 1}
    eta: {from: 0, to: 1}
    crossover: [binomial, order, none]
    cr: {from: 0, to: 1}
