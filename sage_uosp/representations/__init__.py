"""
The category of representations: modules, their maps and their characters.
"""
