# This spec runs the code in the two files beside it: pip install pymoo elkai
name: rivals
instances: [ftv44, ft53, ftv70]
runs: 10
stop:
  seconds: 0.5
variants:
  DE: {mutation: moves-best, moves: arc-cycle, f: 1, local_search: three-arc, population: 20, restart: 3}
  annealing: {algorithm: annealing}
  pymoo: {algorithm: genetic_pymoo.py:search}
  LKH: {algorithm: lkh.py:search}
