"""The editor’s window: start screen, workspace, menus and files."""
