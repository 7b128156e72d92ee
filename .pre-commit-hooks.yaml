# One edit can break another file, so both hooks check whole packages and take no file names.
# They always run, because pre-commit matches no file in a commit that only deletes one.
- id: macroscope
  name: macroscope
  description: Check the visibility of Rust macros
  entry: macroscope check
  language: node
  pass_filenames: false
  always_run: true

- id: macroscope-fix
  name: macroscope --fix
  description: Check the visibility of Rust macros, and apply the safe fixes
  entry: macroscope check --fix
  language: node
  pass_filenames: false
  always_run: true
