"""The dialogs that bring in a DXF plan or a picture of one."""
