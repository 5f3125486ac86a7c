"""
Maps
"""
