"""
Eigenvalues, eigenvectors and square roots of supermatrices

A supermatrix is diagonalised in two steps. The two blocks of its body are ordinary matrices, whose eigenspaces are
found first. Each eigenspace is then moved by the nilpotent terms, one Grassmann degree after the other.

- ``eigenspaces.py`` has the type ``Eigenspace``, the order of eigenvalues, and the choice of a basis in an eigenspace.
- ``exact_bodies.py`` finds the eigenspaces of an exact or symbolic matrix, from its characteristic polynomial.
- ``float_bodies.py`` finds those of a floating-point matrix, from its Schur form.
- ``bodies.py`` chooses between the two, and reads the eigenspaces of a diagonal matrix off.
- ``perturbation.py`` moves one eigenspace by the nilpotent terms.
- ``eigenvectors.py`` leads these steps, and splits an eigenspace on which the supermatrix is not a scalar.
- ``diagonalization.py`` puts the eigenvectors into one matrix, which in floating point it moves into its group.
- ``cartan_form.py`` pairs the eigenvectors of an element of osp, which conjugates it into the Cartan subalgebra.
- ``square_root.py`` has the principal square root.

No step asks whether the matrix is Hermitian or symmetric. Each treats right and left eigenvectors alike, and so
commutes with every transpose and adjoint. If one of these maps keeps the eigenspaces, it therefore takes the matrix of
the eigenvectors to its inverse. That is why this matrix is unitary or orthosymplectic whenever it can be, even where a
symbol was not declared real. A change to any step must keep this symmetry.
"""
