"""What make runs: building the notebooks, verifying the results, the gallery and the site."""
