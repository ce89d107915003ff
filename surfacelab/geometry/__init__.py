"""Where the sites lie: triangles, hulls, neighbours and point location. No values enter here."""
