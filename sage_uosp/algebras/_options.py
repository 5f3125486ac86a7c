"""
The options that decide how algebras print
"""

from sage.structure.global_options import GlobalOptions


class options(GlobalOptions):
    """
    How the orthosymplectic Lie superalgebras, and all that belongs to them, print.

    @OPTIONS@

    EXAMPLES::

        sage: uosp.options.name = 'osp'
        sage: uosp(3, 2).standard_module()
        Standard module of osp(3|2)
        sage: uosp.options._reset()
    """

    NAME = "uosp"
    module = "sage_uosp.algebras.uosp"
    option_class = "uosp"
    name = {  # noqa: RUF012
        "default": "uosp",
        "description": "The letters before the sizes, in text and in LaTeX",
        "values": {"uosp": "the name of the algebra with its grade star", "osp": "the name of the complex algebra"},
        "case_sensitive": False,
    }
