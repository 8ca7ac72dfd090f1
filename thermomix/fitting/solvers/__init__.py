"""The searches behind the fits: general `minimisers`, and one for each of the thirteen `correlations`."""
