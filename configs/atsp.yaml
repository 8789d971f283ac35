# The paper's variants beside arc-cycle move lists, for the same number of cost calls.
name: atsp
instances: [p43, ftv44, ry48p, ft53, ft70, ftv70]
runs: 30
seed: 1
stop:
  cost_calls: 20000*n^2
variants:
  RPI: {mutation: relative-position, local_search: insertion}
  Def2: {mutation: moves-first, moves: swap, local_search: insertion}
  Def2 three-arc: {mutation: moves-first, moves: swap, local_search: three-arc}
  one cycle:
    mutation: moves-random
    moves: arc-cycle
    strategy: current-to-rand
    f: 0.001                 # ⌈F · len⌉ is 1
    local_search: three-arc
    start: improved
    restart: 20
  best cycle:                # what `dde solve` uses
    mutation: moves-best
    moves: arc-cycle
    strategy: current-to-rand
    f: 1
    local_search: three-arc
    start: improved
    population: 20
    restart: 3
    max_population: 640
