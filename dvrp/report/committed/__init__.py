"""The runs in data/runs, which make records and a notebook takes when it is run by hand."""
