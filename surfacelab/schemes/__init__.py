"""The methods that build a surface. `registry` lists them all."""
