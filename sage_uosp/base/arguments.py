"""
Reading numbers, sizes and lists as users type them
"""

from sage_uosp._core.reading import as_integer, as_list, as_rational, as_size, orthosymplectic_sizes

__all__ = ["as_integer", "as_list", "as_rational", "as_size", "orthosymplectic_sizes"]
