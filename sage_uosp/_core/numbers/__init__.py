"""
Numbers
"""
