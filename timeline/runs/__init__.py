"""What users hold, a Result and a Simulation; and running into a folder, resuming and branching."""
