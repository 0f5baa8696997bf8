"""Members and their trusses, to scale. These modules import matplotlib: open a `figure.canvas` first."""
