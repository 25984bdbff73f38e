"""Running any method from start to finish: its budget, journal, workers and destination."""
