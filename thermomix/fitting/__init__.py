"""Error measures, solvers, fits and the choice among them."""
