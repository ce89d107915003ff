"""What a user gets back: `Surface`, `Grid` and `Table`."""
