"""
Closed forms
"""
