"""What a grading writes and prints: the table of grades, feedback, the report and a summary."""
