"""The tables of the papers, and what it takes to bring in other data."""
