"""Schemes made of other schemes (Barnhill & Stead 1984, section 2)."""
