import sys
import tempfile
from pathlib import Path

import gt_cmp

project = "gt_cmp"
author = "The gt_cmp developers"
copyright = f"2026, {author}"
release = gt_cmp.__version__

extensions = [
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "numpydoc",
    "sphinx-mathjax-offline",
    "matplotlib.sphinxext.plot_directive",
]
exclude_patterns = ["_build"]
default_role = "py:obj"

autodoc_typehints = "none"
autodoc_member_order = "bysource"
numpydoc_show_class_members = False
templates_path = ["_templates"]

sys.path.append(str(Path(__file__).parent))  # for method_pictures
plot_include_source = True
plot_formats = [("png", 150)]
plot_html_show_formats = False
plot_html_show_source_link = False
_scratch = tempfile.TemporaryDirectory()
plot_working_directory = _scratch.name

html_theme = "furo"
html_title = f"gt_cmp {release}"
html_static_path = ["_static"]
html_css_files = ["figures.css"]

# Results that only gt_cmp's own functions make.
_PRIVATE_CONSTRUCTORS = gt_cmp.Partition, gt_cmp.Hierarchy, gt_cmp.Ensemble, gt_cmp.CriticalPoint


def _hide_constructor(app, what, name, obj, options, signature, returns):
    return ("", None) if obj in _PRIVATE_CONSTRUCTORS else None


def setup(app):
    app.connect("autodoc-process-signature", _hide_constructor, priority=100)
