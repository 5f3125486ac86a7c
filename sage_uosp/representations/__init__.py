"""
Modules, characters and branching.
"""
