"""Statics and nodal geometry. Nothing here knows a design code."""
