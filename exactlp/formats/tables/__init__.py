"""Spreadsheet tables: intervals, and the data of transportation and diet problems."""
