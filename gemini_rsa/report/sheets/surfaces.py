"""The echo of membranes, plane elements and shells."""

from gemini_rsa.report.sheets.echo import GroupSheets

SHEETS: GroupSheets = {}
