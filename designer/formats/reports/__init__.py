"""Pictures, workbooks and the printed report of a project."""
