"""
Weingarten
"""
