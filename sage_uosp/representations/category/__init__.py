"""
Category
"""
