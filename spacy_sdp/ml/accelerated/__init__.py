"""Trains the NumPy parser faster with PyTorch. The weights stay in their thinc layers."""
