"""Models of the strength that a shear span really has. They advise, and never give a verdict."""
