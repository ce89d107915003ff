"""From bytes to lines, from lines to cells, and from cells to numbers."""
