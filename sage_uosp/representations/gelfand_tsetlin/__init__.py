"""
Gelfand tsetlin
"""
