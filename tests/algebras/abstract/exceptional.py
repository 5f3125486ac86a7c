"""The structure constants of D(2,1;alpha), with three copies of sl(2) and the product of their spinors."""

from itertools import product

from sage.all import CombinatorialFreeModule, prod

from sage_uosp import LieSuperalgebra, LieSuperalgebras

SPINS = ["".join(signs) for signs in product("pm", repeat=3)]
SKEW = {"pp": 0, "pm": 1, "mp": -1, "mm": 0}
SQUARE = {"pp": ("e", 2), "pm": ("h", -1), "mp": ("h", -1), "mm": ("f", -2)}


def brackets(couplings):
    """The Jacobi identity holds exactly if the three couplings add up to zero."""
    table = {}
    for i in range(3):
        e, h, f = (f"{letter}{i}" for letter in "ehf")
        table.update({(h, e): {e: 2}, (h, f): {f: -2}, (e, f): {h: 1}})
        for u in SPINS:
            is_up = u[i] == "p"
            table[h, u] = {u: 1 if is_up else -1}
            table[f if is_up else e, u] = {u[:i] + "pm"[is_up] + u[i + 1 :]: 1}
    for u, v in product(SPINS, repeat=2):
        table[u, v] = {}
        for i, coupling in enumerate(couplings):
            letter, factor = SQUARE[u[i] + v[i]]
            table[u, v][f"{letter}{i}"] = factor * coupling * prod(SKEW[u[j] + v[j]] for j in range(3) if j != i)
    return table


def d21(ring, alpha, first=None):
    couplings = (-1 - alpha if first is None else first), 1, alpha
    return LieSuperalgebra(ring, brackets(couplings), [f"{letter}{i}" for i in range(3) for letter in "ehf"], SPINS)


class UsersAlgebra(CombinatorialFreeModule):
    """The same algebra as a user's class. Its degrees are 2 and 3, of which only the parity counts."""

    def __init__(self, model):
        self.model = model
        super().__init__(model.base_ring(), tuple(model.indices()), category=LieSuperalgebras(model.base_ring()))

    def degree_on_basis(self, key):
        return 2 + self.model.degree_on_basis(key)

    def bracket_on_basis(self, a, b):
        return self._from_dict(dict(iter(self.model.bracket_on_basis(a, b))))
