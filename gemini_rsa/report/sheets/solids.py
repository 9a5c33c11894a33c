"""The echo of bricks and solids."""

from gemini_rsa.report.sheets.echo import GroupSheets

SHEETS: GroupSheets = {}
