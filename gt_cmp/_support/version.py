"""The version. The recipe and CITATION.cff repeat it, and pyproject.toml reads it from here."""

__version__ = "1.2.0"
