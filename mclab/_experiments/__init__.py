"""Running a model many times: its draws in blocks, its generators, workers and progress."""
