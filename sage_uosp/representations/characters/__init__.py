"""
Characters
"""
