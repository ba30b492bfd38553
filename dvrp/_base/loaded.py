"""Our source as it was at `import dvrp`, before any other module of ours could be loaded."""

from pathlib import Path

ROOT = Path(__file__).parents[2]
AT_START = {file: file.read_text("utf-8") for file in ROOT.glob("dvrp/**/[!.]*.py")}
