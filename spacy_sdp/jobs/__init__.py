"""Takes texts through a pipeline to an output: in batches, on any engine, and resumably."""
