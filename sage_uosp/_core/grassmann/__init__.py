"""
Grassmann
"""
