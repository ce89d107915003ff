"""A file's columns, and which of them are the coordinates and the value."""
