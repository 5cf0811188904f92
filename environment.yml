# conda env create -f environment.yml, from this folder. The versions are those of requirements.lock.
name: graph-surgery
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - --constraint requirements.lock
      - --editable .[dev,slurm]
