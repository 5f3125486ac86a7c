"""
Constructions
"""
