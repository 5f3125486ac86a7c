"""
The arithmetic under Grassmann elements and supermatrices, free of Sage's coercion; private
"""
