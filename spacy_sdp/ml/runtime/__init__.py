"""Prediction on ONNX Runtime. Each network is derived from our own weights when it is needed."""
