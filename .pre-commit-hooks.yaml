# Both need `cgm` on PATH.
- id: cgm-fmt
  name: cgm fmt
  description: Formats goal models.
  entry: cgm fmt
  language: system
  files: \.cgm$
- id: cgm-check
  name: cgm check
  description: Checks that the goal models which a changed model or table reaches have no errors and are realizable.
  entry: cgm check --with-importers
  language: system
  files: (?i)\.(cgm|csv|tsv|xlsx|xlsm|xls|ods)$
  # A commit that only deletes a model or a table names no file, and can still break an importer.
  always_run: true
  require_serial: true
