"""The parts of the `parse` command: inputs, the pipeline, its engines, and outputs."""
