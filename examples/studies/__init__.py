"""The parts of paper_studies.py."""
