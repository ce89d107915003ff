"""The lab for one's own data."""
