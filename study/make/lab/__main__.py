"""Usage: python -m study.make.lab [JupyterLab's options], in the checkout."""

import sys
from pathlib import Path

from jupyterlab.labapp import main

OPTIONS = [
    "--ServerApp.root_dir=.",  # so that links to the docs work, and data/ is in reach
    "--FileContentsManager.preferred_dir=notebooks",
    f"--LabApp.app_settings_dir={Path(__file__).parent}",  # overrides.json renders the docs
]

if __name__ == "__main__":
    sys.argv[1:1] = OPTIONS
    main()
