site_name: simdvoigt
site_description: The Voigt and Faddeeva functions, and sums of spectral lines
site_dir: build-docs
strict: true
use_directory_urls: false # So that the pages open from a folder. The search needs a server.

theme:
  name: material
  font: false # So that it loads nothing from elsewhere.
  features: [content.code.copy, navigation.footer, navigation.sections, search.highlight]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
extra_css: [site.css]

nav:
  - What it computes: index.md
  - start.md
  - Guides: [profile.md, lines.md, atmosphere.md, fitting.md, porting.md, shapes.md, examples.md]
  - Reference: [cpp.md, c.md, fortran.md, python.md, python-functions.md, jax.md, building.md]
  - What to expect: [accuracy.md, speed.md, troubleshooting.md]
  - For developers: [method.md, development.md]
not_in_nav: /source/

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: { permalink: true, toc_depth: 3 }

hooks: [tools/manual_pages.py]
watch: [include, src/python/simdvoigt]

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [src/python]
          options:
            extensions: [tools/ufunc_docstrings.py]
            docstring_style: numpy
            docstring_section_style: list
            docstring_options: { warn_missing_types: false, warn_unknown_params: false }
            filters: public
            members_order: __all__
            merge_init_into_class: true
            separate_signature: true
            show_root_heading: true
            show_source: false
