"""A Sphinx extension that colours the input after ``sage:`` prompts as Python, and leaves the output plain."""

from typing import ClassVar

from pygments.lexer import RegexLexer, bygroups, using
from pygments.lexers.python import PythonLexer
from pygments.token import Generic


class SageSessionLexer(RegexLexer):
    tokens: ClassVar = {
        "root": [
            (r"( *(?:sage|\.{4}): ?)(.*\n)", bygroups(Generic.Prompt, using(PythonLexer))),
            (r".*\n", Generic.Output),
        ]
    }


def setup(app):
    app.add_lexer("sage-session", SageSessionLexer)
    return {"parallel_read_safe": True}
