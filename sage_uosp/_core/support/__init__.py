"""
Support
"""
