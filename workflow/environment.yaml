# What `snakemake --sdm conda` gives each job: the packages that the jobs import, at the pins of requirements.lock.
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - clarabel==0.11.1
      - contourpy==1.3.3
      - daqp==0.11.0
      - fonttools==4.69.1
      - ipykernel==7.4.0
      - jsonschema==4.26.0
      - jupyter-client==8.10.0
      - jupytext==1.19.8
      - kiwisolver==1.5.1
      - latex2mathml==3.81.1
      - markdown-it-py==4.4.0
      - matplotlib==3.11.2
      - mdit-py-plugins==0.8.0
      - msgspec==0.23.0
      - nbclient==0.11.0
      - numpy==2.4.6
      - pillow==13.0.0
      - piqp==0.7.0
      - python-flint==0.9.0
      - pyyaml==6.0.5
      - quadprog==0.1.14
      - scipy==1.17.1
