"""
Functions of earlier releases that nothing here calls. The table in ``sage_uosp._moved`` leads to them.
"""

from __future__ import annotations

from sage_uosp.integration.polynomials.domains import Domain


def check_rows(domain: Domain) -> int:
    """Return the number of rows of the generic matrix, or refuse if they are too many."""
    domain.check_entries()
    return sum(domain.sizes)
