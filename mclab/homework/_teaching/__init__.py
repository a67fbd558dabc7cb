"""What `mclab assign` and `mclab grade` do."""
