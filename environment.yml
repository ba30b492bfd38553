# The environment that make builds, for conda users: conda env create -f environment.yml
name: dvrp
channels:
  - conda-forge
dependencies:
  - python=3.11
  - make
  - pip
  - pip:
      - -c requirements.lock
      - distributed==2026.11.0
      - hypothesis==6.177.1
      - ipykernel==7.4.0
      - joblib==1.6.0
      - jupyterlab==4.7.0
      - jupytext==1.19.8
      - matplotlib==3.11.2
      - mypy==2.5.0
      - nbval==0.11.0
      - numba==0.68.1
      - numpy==2.4.6
      - openpyxl==3.1.5
      - pandas==3.1.2
      - papermill==2.7.0
      - psutil==7.2.2
      - pytest-xdist==3.9.0
      - pytest==9.2.0
      - pyvrp==0.14.1
      - ruff==0.17.8
      - scipy==1.17.1
      - seaborn==0.13.2
      - tqdm==4.70.2
      - vrplib==2.2.0
      - VRPSolverEasy==0.1.4
      - -e .
