"""How long Run All takes in each notebook of a fresh clone of HEAD, once the kernels are compiled.

Usage: python -m benchmarks.run_all
It fails if a notebook then shows or saves anything else than is committed.
"""

import subprocess
import sys
import tempfile
from pathlib import Path
from time import perf_counter

import nbclient
import nbformat

from study.make import contents

ROOT = Path(__file__).parents[1]
COMPILE = """
import dvrp
for algorithm in dvrp.MIACO(), dvrp.MemeticMIACO(), dvrp.MMAS(), dvrp.Replanner():
    dvrp.run("vrp45", dvrp.Traffic.cyclic, algorithm, 2, 4)
"""


def shown(notebook):
    """The text of its outputs, without the notes on stderr."""
    outputs = [one for cell in notebook.cells for one in cell.get("outputs", [])]
    return [
        {kind: text for kind, text in one.get("data", one).items() if kind.startswith("text")}
        for one in outputs
        if one.get("name") != "stderr"
    ]


def main():
    with tempfile.TemporaryDirectory() as folder:
        clone = Path(folder)
        subprocess.run(["git", "clone", "--quiet", ROOT, clone], check=True)
        subprocess.run(["make", "--silent", ".venv/.with-notebooks"], cwd=clone, check=True)
        subprocess.run([".venv/bin/python", "-c", COMPILE], cwd=clone, check=True)
        faults = []
        for source in contents.sources(clone):
            notebook = nbformat.read(source.with_suffix(".ipynb"), 4)
            committed = shown(notebook)
            client = nbclient.NotebookClient(
                notebook, resources={"metadata": {"path": source.parent}}
            )
            client.extra_arguments = ["--IPKernelApp.log_level=ERROR"]
            client.create_kernel_manager().kernel_spec.argv[0] = str(clone / ".venv/bin/python")
            start = perf_counter()
            client.execute()
            print(f"{source.stem}: {perf_counter() - start:.0f} s", flush=True)
            if shown(notebook) != committed:
                faults.append(f"{source.stem} shows other outputs")
        written = clone / "build" / "interactive"
        files = [file for file in written.rglob("*") if file.suffix in (".csv", ".md", ".tex")]
        for file in files:
            if file.read_bytes() != (clone / file.relative_to(written)).read_bytes():
                faults.append(f"{file.relative_to(written)} differs")
        if (written / ".cache").exists():
            faults.append("some runs were computed and cached")
        print(f"Compared {len(files)} files of tables and results with the committed ones.")
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
