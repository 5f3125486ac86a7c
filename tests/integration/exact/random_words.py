"""Random integrands that are written once, and take generic or formal arguments of any size."""

from sage.all import I, prod

from sage_uosp import GrassmannAlgebra, SuperMatrixSpace

PARAMETERS = GrassmannAlgebra(I.parent(), "a, b, c, d")

ADJOINTS = [lambda x: x, lambda x: x.conjugate_transpose()]
TRANSPOSES = [lambda x: x.supertranspose(), lambda x: x.conjugate()]


def dense(rng, size, algebra=PARAMETERS):
    """Return a supermatrix of small integers, with odd entries if the algebra has generators."""
    p, n = size[0], sum(size)

    def entry(odd):
        c = rng.randint(-3, 3) + (rng.randint(-1, 1) * I if I in algebra.base_ring() else 0)
        return c * rng.choice(algebra.gens() or [0]) if odd else c

    return SuperMatrixSpace(algebra, size)([[entry((i < p) != (j < p)) for j in range(n)] for i in range(n)])


def expanded(f):
    """Return a polynomial without its supertraces."""
    return f.parent()(f.dict())


def random_function(rng, degrees, constants=0, rows=(), transposes=True):
    """
    Return a product of supertraces, and of entries in these ``rows``, as a function of some matrices.

    The first arguments have the ``degrees``, half of them conjugated. So many ``constants`` follow them.
    """
    forms = ADJOINTS + TRANSPOSES if transposes else ADJOINTS
    letters = [(n, rng.choice(forms[k % 2 :: 2])) for n, degree in enumerate(degrees) for k in range(degree)]
    rng.shuffle(letters)
    words = []
    while letters:
        length = rng.randint(1, min(len(letters), 4))
        word, letters = letters[:length], letters[length:]
        position = (rng.choice(rows), rng.choice(rows)) if rows and rng.random() < 0.5 else None
        for _ in range(rng.randint(0, 2) if constants else 0):
            word.insert(rng.randint(0, len(word)), (len(degrees) + rng.randrange(constants), rng.choice(forms)))
        words.append((word, position, rng.choice([0, 0, 2])))

    def f(*matrices):
        factors = []
        for word, position, shift in words:
            m = prod(form(matrices[n]) for n, form in word) + shift
            factors.append(m.supertrace() if position is None else m[position])
        return prod(factors)

    return f
