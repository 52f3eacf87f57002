"""The audit pack: pages, original files and a workbook, in a folder that opens with no server."""
