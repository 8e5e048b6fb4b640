"""How large an input may be. docs/file-formats.md states these for users."""

MEGABYTE = 1024 * 1024

FILE_BYTES = 64 * MEGABYTE
UNPACKED_BYTES = 512 * MEGABYTE
SHEET_CELLS = 20_000_000
LINKS = 500_000
ITEMS = 100
ITEM_LINKS = 5_000_000
"""Items times links, estimated ones included; also items times places."""
FLEET_ROWS = 100
LEGS = 1_000_000
"""Rows of the fleet times the links of their phase, estimated ones included."""
PAIRS_TO_ESTIMATE = 40_000_000
TRIPS = 10_000
NAME_LENGTH = 200
JSON_DEPTH = 8
LARGEST_NUMBER = 10**30
