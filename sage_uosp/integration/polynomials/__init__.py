"""
Polynomials
"""
