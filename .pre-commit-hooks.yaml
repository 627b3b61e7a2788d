- id: grammar-ls-check
  name: grammar-ls check
  description: Report conflicts, left recursion and other faults in grammar files.
  entry: grammar-ls check
  language: python
  files: \.g$
- id: grammar-ls-format
  name: grammar-ls format
  description: Align the arrows, bars and comments of grammar files.
  entry: grammar-ls format
  language: python
  files: \.g$
