# The tools come from the dev extra, so their versions are those of CI.
repos:
  - repo: local
    hooks:
      - { id: ruff, name: ruff check, entry: ruff check --fix, language: system, types_or: [python, jupyter] }
      - { id: format, name: ruff format, entry: ruff format, language: system, types_or: [python, jupyter] }
      - { id: mypy, name: mypy, entry: mypy, language: system, files: ^surfacelab/, pass_filenames: false }
      - { id: imports, name: import-linter, entry: lint-imports, language: system, files: ^surfacelab/, pass_filenames: false }
