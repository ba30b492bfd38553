"""Computing runs: in this process, in `local` ones, or on a Dask `cluster`.

Start with `dispatch.py`. Runs travel in *batches*, and where they are computed changes no result.
"""
