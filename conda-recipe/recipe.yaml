# For conda-forge, replace `source` with the url and sha256 of a release, and add
# `about.homepage` and `extra.recipe-maintainers`.
schema_version: 1

context:
  version: "1.2.0"
  # This overrides conda-forge's own python_min. On conda-forge, drop it once that is as high.
  python_min: "3.11"

package:
  name: gt_cmp
  version: ${{ version }}

source:
  path: ..

build:
  number: 0
  noarch: python
  script: ${{ PYTHON }} -m pip install . -vv --no-deps --no-build-isolation
  python:
    entry_points:
      - gt-cmp = gt_cmp.cli:main

requirements:
  host:
    - python ${{ python_min }}.*
    - hatchling >=1.27
    - pip
  run:
    - python >=${{ python_min }}
    - graph-tool-base >=2.45
    - numpy >=1.24.1
    - scipy >=1.9.2
    - cloudpickle >=2.1
    - loky >=3.5.6
    - psutil >=5.9.4
    - tqdm >=4.58

tests:
  - python:
      imports:
        - gt_cmp
      python_version:
        - ${{ python_min }}.*
        - "*"
      pip_check: true
  - script:
      - gt-cmp --version
      - gt-cmp check

about:
  summary: Cumulative Merging Percolation for graph-tool
  description: |
    Exact clusters of Cumulative Merging Percolation on graph-tool graphs, with percolation
    curves, ensembles, the scaling theory and a command line.
  license: MIT
  license_file: LICENSE
