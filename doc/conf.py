"""Sphinx's settings for the manual. Build it with ``make doc``."""

import os
import sys
from pathlib import Path

DOC = Path(__file__).resolve().parent
sys.path[:0] = [str(DOC.parent), str(DOC / "_ext")]
# The variable is for the kernel that runs the notebooks.
os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(DOC.parent), os.environ.get("PYTHONPATH")]))

import sage_uosp  # noqa: E402

project = "sage_uosp"
version = release = sage_uosp.__version__

extensions = [
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx.ext.extlinks",
    "sphinx.ext.mathjax",
    "sphinx-mathjax-offline",
    "myst_nb",
    "pictures",
    "reference_pages",
    "sage_prompts",
]
exclude_patterns = ["_build", "**/.ipynb_checkpoints"]

# Sage's conventions for docstrings.
default_role = "math"
highlight_language = "sage-session"
extlinks = {
    "arxiv": ("https://arxiv.org/abs/%s", "arXiv:%s"),
    "doi": ("https://doi.org/%s", "doi:%s"),
    "wikipedia": ("https://en.wikipedia.org/wiki/%s", "Wikipedia article %s"),
}
mathjax3_config = {
    "tex": {"macros": {"Bold": [r"\mathbf{#1}", 1], **{2 * letter: rf"\mathbf{{{letter}}}" for letter in "NZQRC"}}}
}

add_module_names = False
autodoc_inherit_docstrings = False
autodoc_preserve_defaults = True
autodoc_typehints = "none"
autosummary_generate = False
toc_object_entries_show_parents = "hide"

# The notebooks are stored without output. Each build runs them on Sage's kernel, and warns of an error in a cell.
nb_execution_mode = "force"
nb_execution_in_temp = True
nb_execution_show_tb = True
nb_execution_timeout = 600
nb_kernel_rgx_aliases = {".*": "sagemath"}
nb_merge_streams = True
nb_mime_priority_overrides = [("html", "text/latex", 15)]  # before Sage's HTML, which holds the same formula
nb_output_stderr = "remove"  # progress bars
myst_enable_extensions = ["amsmath", "dollarmath"]
myst_dmath_double_inline = True
myst_mathjax_classes = "math|text_html"  # Sage writes a table as HTML with formulas in it.

html_theme = "furo"
html_title = f"sage_uosp {release}"
html_show_copyright = False
html_static_path = ["_static"]
html_css_files = ["manual.css"]
