"""Each vessel's voyage graph, and the candidate schedules that are its paths."""
