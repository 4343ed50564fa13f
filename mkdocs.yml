site_name: spacy-sdp
site_description: Semantic dependency parsing for spaCy
strict: true
use_directory_urls: false
theme:
  name: readthedocs
  highlightjs: false

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

markdown_extensions:
  - pymdownx.highlight: {noclasses: true}
  - pymdownx.superfences

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            allow_inspection: false
            docstring_style: null
            filters: ["!^_"]
            members_order: source
            merge_init_into_class: true
            show_if_no_docstring: true
            show_root_heading: true
            show_signature_annotations: true
            show_source: false

nav:
  - Home: index.md
  - Tutorial: tutorial.md
  - Get facts:
      - facts.md
      - entities.md
      - events.md
      - knowledge.md
      - roles.md
      - using-graphs.md
  - Run it on your text:
      - command-line.md
      - inputs.md
      - layout.md
      - sentences.md
      - components.md
      - pretrained.md
      - speed.md
  - Train and evaluate:
      - training.md
      - project.md
      - distillation.md
      - formats.md
      - scoring.md
  - Reference:
      - reference/index.md
      - reference/facts.md
      - reference/graphs.md
      - reference/files.md
      - reference/training.md
      - reference/methods.md
  - Research methods:
      - results.md
      - model-card.md
      - systems.md
      - conversions.md
      - transitions.md
      - second-order.md
      - senses-and-rules.md
      - voting.md
      - redwoods.md
  - Change the project:
      - architecture.md
      - contributing.md
