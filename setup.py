"""Names the packages under the repository's root, which is itself the package `morido`."""

from setuptools import find_packages, setup

inner = find_packages(include=["core*", "algorithms*", "plugin*"])
setup(packages=["morido", *(f"morido.{name}" for name in inner)])
