"""
Numerical
"""
