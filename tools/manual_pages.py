"""MkDocs hooks for the pages that the site has beyond those in docs/.

The manual links to source files, which works in a checkout. On the site each such file gets a page
that shows it, and the Python package gets one of its docstrings.
"""

import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.structure.files import File, Files

ROOT = Path(__file__).resolve().parents[1]
SOURCE_LINK = re.compile(r"(?<=\]\()\.\./([^)]+)(?=\))")
PACKAGE = "src/python/simdvoigt/"
LANGUAGES = {".cpp": "cpp", ".f90": "fortran", ".h": "c", ".hpp": "cpp", ".py": "python"}
SEARCHED_LAST = "---\nsearch: {boost: 0.2}\n---\n"
DOCSTRINGS = """# Python functions

::: simdvoigt

::: simdvoigt.precise

::: simdvoigt.special

::: simdvoigt.jax
"""


def page_of(source: str) -> str:
    return "python-functions.md" if source == PACKAGE else f"source/{source}.md"


def text_of(source: str) -> str:
    if source == PACKAGE:
        return DOCSTRINGS
    path = ROOT / source
    if not path.is_file() or path.suffix not in LANGUAGES:
        raise PluginError(f"the manual links to {source}, which is not a source file")
    code = path.read_text(encoding="utf-8")
    heading = f"{SEARCHED_LAST}# {path.name}\n\n`{source}`"
    return f"{heading}\n\n````{LANGUAGES[path.suffix]}\n{code}````\n"


def on_files(files: Files, config: MkDocsConfig) -> Files:
    pages = files.documentation_pages()
    sources = {source for page in pages for source in SOURCE_LINK.findall(page.content_string)}
    for source in sorted(sources):
        files.append(File.generated(config, page_of(source), content=text_of(source)))
    return files


def on_page_markdown(markdown: str, **_: object) -> str:
    return SOURCE_LINK.sub(lambda link: page_of(link[1]), markdown)
