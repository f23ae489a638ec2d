"""The standard problems, each with a check of its own. docs/study.md gives their sources."""
