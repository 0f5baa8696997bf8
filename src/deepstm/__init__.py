"""Strut-and-tie checks of reinforced-concrete deep beams and exterior beam-column joints."""
