"""
Arguments, saved files, optional packages and parallel work: what every other folder needs.
"""
