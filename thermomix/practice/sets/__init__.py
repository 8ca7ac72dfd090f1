"""The checkers, hints and slips of each problem set. The statements are in the notebooks."""
