"""
The level formulas, the Gelfand--Tzetlin chart, its inverse and its density.
"""
