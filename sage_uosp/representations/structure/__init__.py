"""
Structure
"""
