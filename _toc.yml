format: jb-book
root: index # book/index.md, which the build moves to the top
parts:
  - caption: Start here
    chapters:
      - file: book/primer
      - file: notebooks/comparison
      - file: notebooks/backtest
      - file: notebooks/ages
      - file: book/discrepancies
  - caption: The five papers
    chapters:
      - glob: notebooks/*[0-9] # every chapter with a ledger; the build puts the oldest first
  - caption: Guide
    chapters:
      - file: book/guide/rerunning
      - file: notebooks/your_data
        title: Your own data # the page itself is titled after its place
      - file: book/guide/commands
      - file: book/guide/projecting
      - file: book/guide/reading-files
      - file: book/guide/methods
      - file: book/guide/api
      - file: book/guide/data
      - file: book/guide/verdicts
      - file: book/guide/sixth-paper
      - file: book/guide/publishing
      - file: book/guide/performance
      - file: book/guide/limits
      - file: book/bibliography
