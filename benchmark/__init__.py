"""Measures wasteopt beside its baselines. Run it with scripts/benchmark."""
