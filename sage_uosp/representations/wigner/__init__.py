"""
Wigner
"""
