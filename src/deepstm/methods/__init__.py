"""The registry, and each named method: members in, results out."""
