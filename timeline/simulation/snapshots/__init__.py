"""What a run may know when it starts. `snapshot` puts it together; each other file is one part of it."""
