"""Install sage_uosp. Sage is not a requirement, so that an existing one is left alone; an extra supplies it."""

import re
from pathlib import Path

from setuptools import find_packages, setup

ROOT = Path(__file__).parent
README = ROOT / "README.rst"
VERSION = re.search(r'^__version__ = "(.+)"', (ROOT / "sage_uosp/__init__.py").read_text("utf-8"), re.MULTILINE)[1]
DASK = "dask[distributed]"

setup(
    name="sage_uosp",
    version=VERSION,
    description="The supergroup UOSp(k1|2k2) in SageMath: Gelfand-Tzetlin coordinates, integrals and representations",
    long_description=README.read_text("utf-8") if README.exists() else "",
    long_description_content_type="text/x-rst",
    license="GPL-2.0-or-later",
    license_files=["LICENSE"],
    keywords=["SageMath", "supergroup", "Lie superalgebra", "Grassmann algebra", "Gelfand-Tzetlin"],
    classifiers=[
        "Intended Audience :: Science/Research",
        "Programming Language :: Python :: 3",
        "Topic :: Scientific/Engineering :: Mathematics",
        "Topic :: Scientific/Engineering :: Physics",
    ],
    packages=find_packages(include=["sage_uosp", "sage_uosp.*"]),
    python_requires=">=3.9",
    # NumPy and SciPy come with Sage, whose compiled modules need the versions that they were built with. So the
    # bound is the lowest that works: an older NumPy cannot fill an array of objects from an iterator.
    install_requires=["tqdm>=4.60", "numpy>=1.23"],
    extras_require={
        "passagemath": ["passagemath-standard>=10.8,<10.9"],
        "dask": [DASK],
        "test": ["pytest>=7", "pytest-xdist>=3.2", "hypothesis", DASK],
        "lint": ["ruff", "mypy"],
        "doc": ["sphinx", "furo", "myst-nb", "sphinx-mathjax-offline"],
        "notebook": ["notebook"],
        "bench": ["haarpy", DASK],
    },
)
