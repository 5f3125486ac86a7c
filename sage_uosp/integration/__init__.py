"""
Exact integrals, quadrature and sampling.
"""
