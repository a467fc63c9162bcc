"""One module for each step of the analysis. Each registers itself with `analysis.step.registered`."""
