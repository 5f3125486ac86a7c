"""
Exact
"""
