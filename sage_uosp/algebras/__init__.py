"""
The category of Lie superalgebras, uosp, its Cartan subalgebra and its roots.
"""
