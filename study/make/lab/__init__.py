"""For make lab: JupyterLab on the whole checkout."""
