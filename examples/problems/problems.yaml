# This spec runs the code in the three Python files beside it.
name: problems
instances:
  - {python: tardiness.py:load, files: jobs/wt*.txt}
  - {python: colouring.py:problem}
  - {python: time_windows.py:problem}
runs: 10
stop:
  cost_calls: 100*n^2
variants:
  Def3: {mutation: moves-random, cr: 0.1, population: 20, restart: 100}
  annealing: {algorithm: annealing}
  iterated local search: {algorithm: iterated-local-search}
