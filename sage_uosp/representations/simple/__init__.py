"""
Simple
"""
