"""
Gelfand patterns as enumerated sets, and how a pattern is drawn.
"""
