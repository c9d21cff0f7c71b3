"""The application: file formats, the editor and the command line."""
