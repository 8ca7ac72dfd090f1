"""Getting the workbook to its reader: the working copy, JupyterLab, the static outputs and the website."""
