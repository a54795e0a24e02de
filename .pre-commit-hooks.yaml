# Both need `cgm` on PATH.
- id: cgm-fmt
  name: cgm fmt
  description: Formats goal models.
  entry: cgm fmt
  language: system
  files: \.cgm$
- id: cgm-check
  name: cgm check
  description: Checks that goal models have no errors, and are realizable.
  entry: cgm check
  language: system
  files: \.cgm$
