"""Cross-validation: folds, the choice of μ or λ, climatology, skill and intervals."""
