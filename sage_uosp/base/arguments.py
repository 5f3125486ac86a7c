"""
Reading numbers, sizes and lists as users type them
"""

from sage_uosp._core import limits
from sage_uosp._core.reading import as_integer, as_list, as_rational, as_size, orthosymplectic_sizes

__all__ = ["MAX_SIZE", "as_integer", "as_list", "as_rational", "as_size", "orthosymplectic_sizes"]

MAX_SIZE = limits.SIZE.value
