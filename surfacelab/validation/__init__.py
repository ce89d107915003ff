"""Cross-validation: `compare`, and the folds that it holds out."""
