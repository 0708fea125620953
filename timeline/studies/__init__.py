"""What-if questions: comparing two runs, explaining one resource, and studies of many variants."""
