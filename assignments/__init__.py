"""A course of six assignments. docs/course/index.md is the teacher's page."""
