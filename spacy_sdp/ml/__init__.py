"""thinc layers and registered architectures."""
