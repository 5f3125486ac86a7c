"""
Grassmann algebras, supermatrices and the kernel that computes with them.
"""
