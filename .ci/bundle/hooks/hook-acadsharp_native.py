"""Tells PyInstaller of the DWG converter's library, which is loaded by its path."""

from PyInstaller.utils.hooks import collect_dynamic_libs

binaries = collect_dynamic_libs("acadsharp_native", search_patterns=["*.so", "*.dll"])
