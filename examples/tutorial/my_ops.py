import numpy as np


def pull(base, to, origin, f, rng, most=3):
    """Give a few elements the predecessors that they have in `to`, and lack in `origin`."""
    before_in_to, before_in_origin = np.empty_like(to), np.empty_like(to)
    before_in_to[to], before_in_origin[origin] = np.roll(to, 1), np.roll(origin, 1)
    differing = rng.permutation(np.flatnonzero(before_in_to != before_in_origin))
    for element in differing[: int(np.ceil(f * most))]:
        rest = base[base != element]
        place = np.argmax(rest == before_in_to[element]) + 1
        base = np.concatenate((rest[:place], np.array([element]), rest[place:]))
    return base
