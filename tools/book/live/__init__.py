"""Add to the book all that it takes to run the package in the reader's browser."""
