# conda env create -f environment.yml && conda activate popmodels && popmodels build
name: popmodels
channels:
  - conda-forge
dependencies:
  - python=3.11 # Binder builds from this file too, and reads no range here
  - pip
  - pip:
      # The dependency list stands once, in pyproject.toml.
      - --editable .[lab]
