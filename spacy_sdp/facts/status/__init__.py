"""The fourth stage: denial, modality, duty and source."""
