"""Running a model many times: blocks, streams, workers and progress."""
