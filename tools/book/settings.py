"""What would be Sphinx's conf.py."""

from typing import Any

import surfacelab
from tools.book.assets import MATHJAX
from tools.book.contents import Repository
from tools.book.search import Unaccented


def settings(repository: Repository | None) -> dict[str, Any]:
    on_github = (
        {"repository_url": repository.home, "use_repository_button": True} if repository else {}
    )
    return {
        "project": "surfacelab",
        "release": surfacelab.__version__,
        "extensions": ["myst_nb", "sphinx.ext.autodoc", "numpydoc", "tools.book.search"],
        "exclude_patterns": ["_static", "_beside"],
        # Markdown, as Jupyter and GitHub read it.
        "myst_enable_extensions": ["amsmath", "attrs_block", "dollarmath", "strikethrough"],
        "myst_dmath_double_inline": True,
        "myst_heading_anchors": 4,
        "smartquotes": False,  # which would turn --refresh into a dash
        "nb_execution_mode": "off",
        "nb_ipywidgets_js": {},  # or it names a CDN
        "nb_merge_streams": True,
        "mathjax_path": MATHJAX,
        # The menu's speech tools come from a CDN. Screen readers have the hidden MathML.
        "mathjax3_config": {"options": {"enableMenu": False}},
        # The docstrings.
        "default_role": "py:obj",
        "add_module_names": False,
        "autodoc_typehints": "none",
        "autodoc_member_order": "groupwise",
        "numpydoc_show_class_members": False,
        "numpydoc_attributes_as_param_list": True,
        "toc_object_entries_show_parents": "hide",
        # The site.
        "html_theme": "sphinx_book_theme",
        "html_title": "surfacelab",
        "html_favicon": "_static/icon.svg",
        "html_static_path": ["_static"],
        "html_extra_path": ["_beside"],
        "html_css_files": ["book.css"],
        "html_js_files": [("book.js", {"defer": "defer"})],
        "html_search_language": Unaccented.lang,
        "html_copy_source": False,
        "html_show_copyright": False,
        "html_use_index": False,
        "html_domain_indices": False,
        "html_context": {"default_mode": "auto"},
        "html_theme_options": {
            "use_download_button": False,
            "use_fullscreen_button": False,
            "navbar_persistent": [],  # or a second search button takes a row of its own
            "back_to_top_button": False,  # which covers the text on a phone
            "footer_content_items": [],
            "search_bar_text": "Search the course",
            "toc_title": "On this page",
            **on_github,
        },
    }
