"""
The supergroups OSp, UOSp and U.
"""
