"""Work over many results: comparison statistics, sweeps and design."""
