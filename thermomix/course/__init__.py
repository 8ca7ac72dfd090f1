"""Graded coursework: a thin layer over nbgrader, which the `instructor` extra installs."""
