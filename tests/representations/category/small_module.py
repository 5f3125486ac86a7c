"""The simple module of uosp(1|2) with the highest weight n, written from the contract alone."""

from sage_uosp.representations.category.base_class import Representation


def ladder_module(algebra, n):
    return LadderModule(algebra, n)


class LadderModule(Representation):
    """The basis is v[k] = f^k v[0] for 0 <= k <= 2n, where f = X[0, 1] lowers and e = X[0, 2] raises."""

    def __init__(self, algebra, n):
        self._n = n
        super().__init__(algebra, 2 * n + 1)

    def _recipe(self):
        return ladder_module, "__call__", self.lie_superalgebra(), self._n

    def _short_name(self):
        return f"ladder({self._n})"

    def degree_on_basis(self, k):
        return (self._n + k) % 2

    def _raising(self, k):
        """Return c with e v[k] = c v[k - 1]. It follows from ef + fe = -h and e v[0] = 0."""
        return k // 2 - self._n if k % 2 else k // 2

    def action_on_basis(self, a, k):
        step, coefficient = {
            (1, 1): (0, self._n - k),  # h
            (0, 1): (1, 1),  # f
            (2, 1): (2, 1),  # f^2
            (0, 2): (-1, self._raising(k)),  # e
            (1, 2): (-2, -self._raising(k) * self._raising(k - 1)),  # -e^2
        }[a]
        return self.term(k + step, coefficient) if 0 <= k + step <= 2 * self._n else self.zero()
