"""The dialogs in which demand scenarios are entered, imported and compared."""
