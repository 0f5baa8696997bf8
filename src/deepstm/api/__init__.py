"""The functions that `deepstm` exports: one module for each job, joining the inputs to the methods."""
