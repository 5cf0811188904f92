site_name: graph-surgery
site_description: Which single change to a social network helps cooperation most?
use_directory_urls: false # so that the built site opens from a folder

theme:
  name: readthedocs
  highlightjs: false # which would load from the internet
  navigation_depth: 2
extra_css: [style.css]

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            docstring_style: numpy
            docstring_section_style: list
            heading_level: 3
            show_root_heading: true
            show_root_full_path: false
            show_root_toc_entry: true
            separate_signature: true
            show_source: false
            members: false
            force_inspection: true # read_network's docstring is completed on import

hooks: [docs/hooks.py]
exclude_docs: |
  *.py
  __pycache__

markdown_extensions:
  - pymdownx.highlight: { noclasses: true }
  - pymdownx.superfences

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - index.md
  - installation.md
  - Tutorial: tutorial.md
  - How to:
      - observations.md
      - recipes.md
      - uncertainty.md
      - changes.md
      - design.md
      - map.md
      - finite-selection.md
      - r.md
      - workflow.md
      - sweeps.md
      - clusters.md
  - Findings:
      - replication.md
      - studies.md
      - asnr.md
  - Theory:
      - models.md
      - method.md
      - shortlists.md
  - Validation:
      - validation/accuracy.md
      - validation/calibration.md
      - validation/heuristics.md
      - validation/reader.md
      - performance.md
  - Reference:
      - cli.md
      - library.md
      - formats.md
      - config.md
      - glossary.md
  - contributing.md
