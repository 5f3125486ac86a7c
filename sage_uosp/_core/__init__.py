"""
What every folder shares, without a Sage parent: the reader of numbers, zero and rounding, the limits, and the kernel
"""
