"""Getting the workbook to its reader: the working copy, JupyterLab and the static outputs."""
