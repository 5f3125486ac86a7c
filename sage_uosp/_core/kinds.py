"""
The kinds of things that the folders hand to each other

A Sage object of this package wraps a *kernel form*, which is free of coercion: a Grassmann element its ``Terms``, a
supermatrix its ``Table``, a ring its ``Numbers``, a chart its ``Chain``, a weight its coordinates. Another folder gets
the form by :func:`kernel_of` and goes back by :func:`from_kernel`. As in :mod:`sage.rings.abc`, the empty base classes
let any file test a type without importing the class that has it.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Protocol, TypeVar, runtime_checkable

from sage.structure.element import Element, Matrix

if TYPE_CHECKING:
    from sage.structure.sage_object import SageObject as _Kind
else:
    _Kind = object  # Python could not mix in a second compiled base.

Form = TypeVar("Form", covariant=True)


@runtime_checkable
class Wrapper(Protocol[Form]):
    """An object with a kernel form."""

    def _kernel_form(self) -> Form: ...


class Maker(Protocol):
    """A parent that makes an element of a kernel form, without checking it."""

    def _from_kernel(self, *form: object) -> Element: ...


@runtime_checkable
class HasMatrix(Protocol):
    """An element of a group or an algebra of matrices, be it ours or Sage's."""

    def matrix(self) -> Matrix: ...


class RadicalRing(_Kind):
    """The field with formal square roots."""


class GrassmannNumber(_Kind):
    """An element of a Grassmann algebra of this package."""


class SuperMatrixLike(_Kind):
    """A supermatrix, or an element of a supergroup or of the points of a Lie superalgebra."""


class SuperMatrixParent(_Kind):
    """The parent of such elements."""


@runtime_checkable
class HasAction(Protocol):
    """A module of a Lie superalgebra, be it ours or a user's class in our category."""

    def act(self, x: Element, v: Element) -> Element: ...

    def intertwiners(self, other: object) -> object: ...


def kernel_of(value: Wrapper[Form]) -> Form:
    """Return the kernel form of an object. It must not be changed."""
    return value._kernel_form()


def from_kernel(parent: Maker, *form: object) -> Element:
    """Return the element of ``parent`` with this kernel form."""
    return parent._from_kernel(*form)
