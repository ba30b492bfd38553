"""For make lab: JupyterLab on the whole checkout, in which reading changes no file."""
